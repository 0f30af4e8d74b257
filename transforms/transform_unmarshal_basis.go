package transforms

import (
	"math"
	"slices"

	"github.com/commutant/commutant/internal/kernel/vec"
	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
	"github.com/commutant/commutant/internal/matrix/realform"
	"github.com/commutant/commutant/transforms/internal/classical"
	"github.com/commutant/commutant/transforms/internal/record"
)

// formatOneSigns gives the family that a number stands for in format 1, where the two differ.
var formatOneSigns = map[family]family{cosine: leadingCosine, sine: leadingSine, fourier: leadingFourier, helmert: leadingHelmert}

// readShape reads the start of a basis, and reports whether all is well so far.
func readShape(r *record.Reader) (size, count int, f family, ok bool) {
	size, count, f = r.Int(), r.Int(), family(r.Byte())
	r.Require(r.Version > 1 || f <= coordinates, "format 1 has no family %d of bases", f)
	return size, count, f, r.Require(1 <= count && count <= size && size <= MaxLength, "there cannot be %d modes of length %d", count, size)
}

// readBasis reads what writeBasis wrote, within depth separable transforms. It returns nil after a fault.
func readBasis(r *record.Reader, depth int) (t *Transform) {
	size, count, f, ok := readShape(r)
	if old, differs := formatOneSigns[f]; differs && r.Version == 1 && size >= classical.SignsAgreeBelow {
		f = old
	}
	switch {
	case !ok:
	case f == storedModes:
		if modes := readRows(r, count, size); modes.Rows > 0 && requireOrthonormal(r, modes) {
			t = newTransform(size, count, stored(modes))
			t.generator = r.Square("the generator", size)
		}
		return t
	case f == kroneckerProduct:
		t = readKronecker(r, depth)
	case f == householderProduct:
		t = readHouseholder(r, size)
	case r.Require(families[f].plan != nil, "there is no family %d of bases", f):
		t = fromFamily(f, size, classical.Lazy(families[f].plan, size))
	}
	if t == nil || !r.Require(t.size == size, "the factors have %d points, not %d", t.size, size) {
		return nil
	}
	return t.picked(r, readOrder(r, count, t.count))
}

// readComplexBasis is readBasis for a complex transform.
func readComplexBasis(r *record.Reader) *ComplexTransform {
	size, count, f, ok := readShape(r)
	var t *ComplexTransform
	switch {
	case !ok:
		return nil
	case f == storedModes:
		return readComplexModes(r, size, count)
	case f == complexFourier:
		t = newDFT(size, classical.Lazy(newUnitaryFFT, size))
	case r.Require(f == coordinates, "there is no family %d of complex bases", f):
		t = &ComplexTransform{real: fromFamily(f, 2*size, classical.Identity(2*size))}
	default:
		return nil
	}
	var order []int
	for _, k := range readOrder(r, count, size) {
		order = append(order, 2*k, 2*k+1)
	}
	if t.real = t.real.picked(r, order); t.real == nil {
		return nil
	}
	return t
}

func readComplexModes(r *record.Reader, size, count int) *ComplexTransform {
	modes := readRows(r, count, 2*size)
	if modes.Rows == 0 || !r.Require(realform.Entries("", size, count) == nil, "the basis has too many entries") {
		return nil
	}
	t := fromComplexModes(modes, nil)
	requireOrthonormal(r, t.real.frame.rows())
	if a := (realform.Pair{Re: r.Square("the generator", size), Im: r.Square("the generator", size)}); a.Re != nil || a.Im != nil {
		t.generator = a
	}
	return t
}

// readRows reads a finite matrix. After a fault it has no rows.
func readRows(r *record.Reader, rows, cols int) dense.Matrix {
	if r.Holds(rows, 8*cols) && r.Require(check.Entries("", rows, cols) == nil, "the basis has more than %d entries", check.MaxEntries) {
		if data := r.Finite("the basis", rows*cols); r.Sound() {
			return dense.Wrap(rows, cols, data)
		}
	}
	return dense.Matrix{}
}

func requireOrthonormal(r *record.Reader, modes dense.Matrix) bool {
	err := check.Orthonormal("the basis", modes)
	return r.Require(err == nil, "%v", err)
}

func readKronecker(r *record.Reader, depth int) *Transform {
	count := r.Int()
	if !r.Require(count <= maxAxes && depth < maxAxes, "the grid has more than %d axes", maxAxes) {
		return nil
	}
	factors := make([]*Transform, count)
	for k := range factors {
		factors[k] = readBasis(r, depth+1)
	}
	t, err := kroneckerOf(factors)
	r.Require(err == nil, "%v", err)
	return t
}

func readHouseholder(r *record.Reader, size int) *Transform {
	count := r.Int()
	if !r.Require(count <= size, "there are %d reflections of length %d", count, size) || !r.Holds(count, 1+8*size) {
		return nil
	}
	h := householder{dense.New(count, size), make([]bool, count)}
	for j := range count {
		h.negated[j] = r.Bool()
		v := h.normals.Row(j)
		copy(v, r.Finite("a reflection", size))
		r.Require(vec.MaxAbs(v[:j]) == 0 && math.Abs(vec.Norm(v)-1) <= 1e-12, "reflection %d is no unit vector with %d leading zeros", j, j)
	}
	return newTransform(size, size, h.frame())
}

// readOrder reads which count of all modes a transform has. It returns nil for all in their own order.
func readOrder(r *record.Reader, count, all int) (order []int) {
	listed := r.Int()
	if !r.Require(listed == count || listed == 0 && count == all, "the order lists %d of %d modes", listed, count) || !r.Holds(listed, 4) {
		return nil
	}
	for range listed {
		order = append(order, r.Int())
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(order))); listed > 0 {
		r.Require(len(distinct) == listed && distinct[listed-1] < all, "the order repeats a mode, or names one beyond %d", all-1)
	}
	return order
}

// picked narrows t to the modes that readOrder returned. It returns nil after a fault.
func (t *Transform) picked(r *record.Reader, order []int) *Transform {
	if !r.Sound() {
		return nil
	}
	if order != nil {
		t.count, t.frame = len(order), t.frame.pick(order)
	}
	return t
}
