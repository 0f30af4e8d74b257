package transforms

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/transforms/internal/crossvalidate"
)

// Fit returns the transform under which new observations like the N rows of x
// are likeliest. It fits each candidate to four fifths of the rows, scores it
// by the likelihood of the rest, five times over, and fits the winner
// to them all. From up to 16 rows of up to 32 columns it holds out one row at
// a time. [Transform.Report] has the scores. The candidates are:
//
//	coordinates     the columns as they are
//	dct, dst, fourier, haar, helmert
//	                the classical bases, which stay fast if they win
//	synthesis       [Synthesize] from the periodic and Neumann second differences
//	weighted        [SynthesizeWeighted] from those and the Dirichlet one
//	autoregressive  the KLT of sample.Burg, at the order of sample.BurgOrder
//	toeplitz        the KLT of sample.Toeplitz
//	klt             the sample KLT, from 4 rows up
//	tridiagonal     [MaximumLikelihood] over the tridiagonal matrices, up to 512 columns
//
// Above 1024 columns only the fixed bases are tried, and more than
// pencil.MaxSize are refused. One row, or rows that are all equal, get an error.
// Data that cannot tell candidates apart get the sample KLT, with every
// candidate reported as skipped: one column, fewer than 12 numbers in the rows
// that differ, or too few rows to fit a mean and to test.
//
// The mean is chosen in the same way: zero, one level for all columns, or one
// for each. Forward takes it off and Inverse adds it back. The variances are
// those to expect of new rows. From few rows they are smoother than the sample's
// own. They are zero only below 4e-15 of the total, so columns whose spreads differ
// by 1e7 or more must be scaled first. Repeats of a few rows count as those
// few. The winner's note says so in both cases.
//
// For n columns it takes O(N·n²) for one pass over the rows, and then O(n³).
// If ctx ends first, Fit returns its error.
func Fit(ctx context.Context, x mat.Matrix, options ...Option) (*Transform, error) {
	_, n, err := check.Dims("the observations", x)
	if err != nil {
		return nil, err
	}
	if n > check.MaxSize {
		return nil, fmt.Errorf("%w: an observation has %d samples, and the limit is %d; cut it into windows", check.ErrTooLarge, n, check.MaxSize)
	}
	s := newSettings(options)
	candidates, err := s.candidates(n)
	if err != nil {
		return nil, err
	}
	outcome, err := crossvalidate.Run(ctx, x, candidates, s.progress)
	if err != nil {
		return nil, err
	}
	report := newReport(outcome)
	t, err := fitted(report.Winner, n, outcome.Basis)
	if err != nil {
		return nil, err
	}
	t = t.ranked(outcome.Variances, nil)
	t.mean, t.report = outcome.Mean, report
	return t, nil
}

// fitted returns the transform of the winner's basis, in the order of that basis.
func fitted(winner string, n int, b crossvalidate.Basis) (*Transform, error) {
	for _, c := range fixedCandidates {
		if c.name == winner {
			return newClassical(c.family, n)
		}
	}
	dense.FixSigns(b.Vectors)
	t := newTransform(n, n, stored(b.Vectors))
	if b.Generator != nil {
		t.generator = b.Generator()
	}
	return t, nil
}

// Report says what [Fit] tried and found.
type Report struct {
	// Observations is the number of rows.
	Observations int
	// Candidates are in the order in which they were tried.
	Candidates []Candidate
	// Winner is the name of the candidate with the lowest score, or of the first
	// of several that tie. There is one exception: if neighbouring columns are
	// clearly correlated, a candidate must beat the autoregressive one, which
	// carries over best to rows unlike those seen, by a standard error or by 1 dB
	// on most rows.
	Winner string
	// Lead is the score of the plain coordinates or of the DCT, whichever is
	// lower, less the winner's. It is in bits per sample, and one bit is 6.02 dB.
	Lead float64
	// Significant says that the winner beats both by more than chance explains:
	// by a one-sided paired t-test at 5%, divided by the number of candidates
	// with a score. The test takes the rows to be independent.
	Significant bool
}

// Candidate is the result of one way to fit a transform.
type Candidate struct {
	Name string
	// Score is −log₂ of the density of held-out rows, in bits per sample, so lower
	// is better. The coefficients are taken as independent and Gaussian, with the
	// doubt in each variance allowed for. A change of units adds the same to every score.
	Score float64
	// StdErr is the standard error of the difference between Score and the winner's.
	StdErr float64
	// Weight is the candidate's share, from 0 to 1, in the covariance that the transform was made for.
	Weight float64
	// Skipped says that there is no score, and Note then says why. The winner's
	// note may give a detail, such as its order or that it did not converge.
	Skipped bool
	Note    string
}

func newReport(o crossvalidate.Outcome) Report {
	r := Report{Observations: o.Rows, Winner: o.Scores[o.Winner].Name, Lead: o.Lead, Significant: o.Significant}
	for _, s := range o.Scores {
		r.Candidates = append(r.Candidates, Candidate(s))
	}
	return r
}

// Report returns what [Fit] found. For other transforms it has no candidates.
func (t *Transform) Report() Report {
	r := t.report
	r.Candidates = slices.Clone(r.Candidates)
	return r
}
