package transforms

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/sparse"
)

// maxAxes bounds the factors of a separable transform, with those of its factors.
const maxAxes = 32

// Separable returns the Kronecker product of transforms, for signals on a grid
// with one axis for each factor. The last axis runs fastest, so for an image that
// is stored row after row, the first factor acts down the columns.
//
// It is applied axis by axis and stores only its factors. If all have variances,
// it has their products, by falling size, and so is made for the Kronecker product
// of their covariances. Otherwise the modes are in the order of the grid. If all
// have generators, it has their Kronecker sum. The factors' means are left out;
// [Transform.WithMean] sets one.
func Separable(factors ...*Transform) (*Transform, error) {
	t, err := kroneckerOf(factors)
	if err != nil {
		return nil, err
	}
	variances, inside, outside := []float64{1}, 1.0, 0.0
	for _, f := range factors {
		if f.variances == nil {
			return t, nil
		}
		var products []float64
		for _, v := range variances {
			for _, w := range f.variances {
				products = append(products, v*w)
			}
		}
		variances, inside, outside = products, inside*floats.Sum(f.variances), outside*f.TotalVariance()+inside*f.outside
	}
	if err := cmp.Or(check.Unscale("a variance", variances), check.Unscale("the total variance", []float64{outside})); err != nil {
		return nil, err
	}
	t = t.ranked(variances, make([]float64, len(variances)))
	t.outside = outside
	return t, nil
}

// kroneckerOf returns the product of the factors, without variances.
func kroneckerOf(factors []*Transform) (*Transform, error) {
	if len(factors) == 0 {
		return nil, fmt.Errorf("%w: there is no factor", check.ErrEmpty)
	}
	p, size, count := kronecker{}, 1, 1
	var terms []mat.Matrix
	for k, f := range factors {
		if f == nil || f.frame == nil {
			return nil, fmt.Errorf("%w: factor %d has no modes", check.ErrEmpty, k)
		}
		if p.axes++; f.size > MaxLength/size {
			return nil, fmt.Errorf("%w: the grid has more than %d points", check.ErrTooLarge, MaxLength)
		}
		if inner, ok := f.frame.(planned); ok && inner.family == kroneckerProduct {
			p.axes += inner.plan.(kronecker).axes
		}
		size, count = size*f.size, count*f.count
		p.factors = append(p.factors, &Transform{size: f.size, count: f.count, frame: f.frame, generator: f.generator})
		if f.generator != nil {
			terms = append(terms, f.generator)
		}
	}
	if p.axes > maxAxes {
		return nil, fmt.Errorf("%w: the grid has %d axes; the limit is %d", check.ErrTooLarge, p.axes, maxAxes)
	}
	t := newTransform(size, count, newPlanned(kroneckerProduct, size, count, p))
	if len(terms) == len(factors) {
		t.generator = sparse.KroneckerSum(terms...)
	}
	return t, nil
}

// kronecker is the plan of a separable transform.
type kronecker struct {
	factors []*Transform
	axes    int
}

// Forward transforms the last axis and moves it to the front, once for each axis.
func (p kronecker) Forward(dst, src []float64) {
	work := dense.Borrow(2, len(src))
	defer work.Release()
	x, y := work.Row(0), work.Row(1)
	length := copy(x, src)
	for _, f := range slices.Backward(p.factors) {
		lines := length / f.size
		length = lines * f.count
		coefficients := dense.Wrap(lines, f.count, y[:length])
		f.frame.analyzeRows(coefficients, dense.Wrap(lines, f.size, x[:lines*f.size]))
		dense.Transpose(dense.Wrap(f.count, lines, x[:length]), coefficients)
	}
	copy(dst, x[:length])
}

// Inverse undoes the steps of Forward, from the last to the first.
func (p kronecker) Inverse(dst, src []float64) {
	work := dense.Borrow(2, len(dst))
	defer work.Release()
	x, y := work.Row(0), work.Row(1)
	length := copy(x, src)
	for _, f := range p.factors {
		lines := length / f.count
		coefficients := dense.Wrap(lines, f.count, y[:length])
		dense.Transpose(coefficients, dense.Wrap(f.count, lines, x[:length]))
		length = lines * f.size
		f.frame.synthesizeRows(dense.Wrap(lines, f.size, x[:length]), coefficients)
	}
	copy(dst, x)
}
