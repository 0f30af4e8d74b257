package pencil

import "github.com/commutant/commutant/internal/matrix/check"

// Every package of the library wraps one of these causes in its errors, for
// [errors.Is]. The message adds the place and, where there is one, the remedy.
var (
	// ErrShape means that a matrix is not square, or that sizes disagree.
	ErrShape = check.ErrShape
	// ErrEmpty means that an input is nil or has no entries.
	ErrEmpty = check.ErrEmpty
	// ErrNotFinite means that an input holds NaN or an infinity, or that a result would overflow.
	ErrNotFinite = check.ErrNotFinite
	// ErrNotSymmetric means that a matrix differs from its (conjugate)
	// transpose by more than the rounding of float32 explains: 1e-5 of the
	// size of the entries in the two rows.
	ErrNotSymmetric = check.ErrNotSymmetric
	// ErrDependent means that a member of a space is zero or a combination of earlier ones.
	ErrDependent = check.ErrDependent
	// ErrTooLarge means that a size is past its limit.
	ErrTooLarge = check.ErrTooLarge
	// ErrArgument means that a parameter is outside its range.
	ErrArgument = check.ErrArgument
	// ErrSingular means that a covariance is not positive definite to working
	// precision where it has to be.
	ErrSingular = check.ErrSingular
	// ErrNoConvergence means that an iteration did not settle.
	ErrNoConvergence = check.ErrNoConvergence
	// ErrEncoding means that stored bytes are damaged, cut short, or of a format that is not known.
	ErrEncoding = check.ErrEncoding
)

// MaxSize is the largest order of a covariance, and the largest dimension of a
// space whose pencil is solved densely. No matrix that the library stores has
// more than MaxSize² entries, which take 2 GiB; where an address has 32 bits,
// none has more than a quarter of that.
const MaxSize = 1 << 14
