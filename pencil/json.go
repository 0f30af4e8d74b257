package pencil

import "fmt"

var errNotStored = fmt.Errorf("%w: a solution has no stored form; store its Values and Coefficients, or the transform", ErrArgument)

// MarshalJSON refuses, as gob does, so that a solution is not lost unnoticed. Store its Values and Coefficients.
func (Solution) MarshalJSON() ([]byte, error) { return nil, errNotStored }

// MarshalJSON refuses, as [Solution.MarshalJSON] does.
func (ComplexSolution) MarshalJSON() ([]byte, error) { return nil, errNotStored }
