package transforms

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/sparse"
	"github.com/commutant/commutant/internal/matrix/toeplitz"
	"github.com/commutant/commutant/internal/recovery/basis"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/spectrum"
	"github.com/commutant/commutant/transforms/internal/krylov"
)

// RecoverLeading is [Recover] for the k modes of largest variance, at any size.
// It takes the option [Progress], which hears only of its start and its end, and none of package pencil.
//
// If r is a models.Stationary, is sparse, or is larger than pencil.MaxSize, it stores
// nothing of size n×n. It takes the generator from O(n) of the equations [R,A] = 0, and
// checks it against all of r by products with random vectors, which it forms as
// [KLTLeading] does. The members of the space must then be symmetric and sparse. The
// Residual and the Gap of the [Diagnosis] are estimates, and its ModeError says how far
// the modes may be off: that grows with n², to about 1e-6 at n = 100,000.
//
// Where the generator's last eigenvalues do not give the largest variances, which a few
// Lanczos steps check, or where several generators commute, the modes come from r itself.
// The error wraps pencil.ErrNoConvergence if the modes cannot be trusted: if, short of a
// tie, ModeError is above 0.01, or if no generator commutes and they may not be the leading ones.
//
// Any other r goes through Recover. So does one that can be stored, if its order is at most 256,
// or at most 2048 and the sample finds no exact match, or if the space or k, above n/7, rules out a sample.
// The context then ends the search for the generator, but not that for its eigenvectors.
func RecoverLeading(ctx context.Context, r mat.Matrix, space pencil.Space, k int, options ...Option) (*Transform, error) {
	s := newSettings(options)
	if err := cmp.Or(check.Context(ctx), s.onlyProgress("RecoverLeading")); err != nil {
		return nil, err
	}
	meter := s.startMeter()
	t, err := recoverLeading(ctx, r, space, k)
	return meter.finish(ctx, t, err)
}

func recoverLeading(ctx context.Context, r mat.Matrix, space pencil.Space, k int) (*Transform, error) {
	const smallOrder, fallbackOrder = 256, 2048
	n, err := check.Square("the covariance", r)
	if err != nil {
		return nil, err
	}
	size, _, err := basis.ShapeUpTo(space, basis.MaxSampledDim)
	err = cmp.Or(err, check.SameSize("the covariance", n, "the space", size), check.Count("the number of modes", k, 1, n), check.Entries("the basis", k, n))
	if err != nil {
		return nil, err
	}
	_, stationary := r.(*toeplitz.Matrix)
	tooLarge := check.Entries("the covariance", n, n)
	if suits := krylov.Suits(n, k+1); !suits && tooLarge != nil {
		return nil, fmt.Errorf("%w; ask for at most a seventh of its modes", tooLarge)
	} else if suits && n > smallOrder && (stationary || sparse.Is(r) || tooLarge != nil) {
		t, err := recoverSampled(ctx, r, space, k)
		exact := err == nil && t.diagnosis.Match == spectrum.Exact
		retry := err != nil && tooLarge == nil && (!stationary || errors.Is(err, errUnsampled))
		if exact || ctx.Err() != nil || n > fallbackOrder && !retry {
			return t, err
		}
	}
	t, err := recoverAll(r, space, []pencil.Option{pencil.WithContext(ctx)})
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if t, err = t.Truncate(k); err == nil && k < n {
		// The copy lets go of the other modes.
		t.frame = stored(t.frame.rows().Clone())
	}
	return t, err
}
