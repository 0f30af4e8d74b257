package sample

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/internal/matrix/check"
	"github.com/commutant/commutant/internal/matrix/dense"
)

// Patches cuts an image into squares of side×side pixels that start hop ≤ side pixels
// apart, down and across. Each row of the result is one patch, line after line, as
// transforms.Grid(side, side) takes it. The patches run from left to right, and then down.
//
// They cover every pixel: one that would pass an edge is moved back to end there.
func Patches(image mat.Matrix, side, hop int) (*mat.Dense, error) {
	pixels, err := finiteView("the image", image)
	if err != nil {
		return nil, err
	}
	p, err := newPatching(pixels.Rows, pixels.Cols, side, hop)
	if err != nil {
		return nil, err
	}
	x := dense.New(p.down*p.across, side*side)
	for k := range x.Rows {
		i, j := p.corner(k)
		dense.Copy(dense.Wrap(side, side, x.Row(k)), pixels.Slice(i, i+side, j, j+side))
	}
	return x.Dense(), nil
}

// OverlapAddPatches is the inverse of [Patches]: it joins the rows of x into an
// image of rows×cols pixels. Each pixel is the mean of the patches that cover it.
func OverlapAddPatches(x mat.Matrix, rows, cols, hop int) (*mat.Dense, error) {
	patches, err := finiteView("the matrix of patches", x)
	if err != nil {
		return nil, err
	}
	side := int(math.Sqrt(float64(patches.Cols)))
	if side*side != patches.Cols {
		return nil, fmt.Errorf("%w: the patches have %d pixels, which make no square", check.ErrShape, patches.Cols)
	}
	p, err := newPatching(rows, cols, side, hop)
	if err != nil {
		return nil, err
	}
	if p.down*p.across != patches.Rows {
		return nil, fmt.Errorf("%w: a %d×%d image has %d patches of side %d at a hop of %d, not %d", check.ErrShape, rows, cols, p.down*p.across, side, hop, patches.Rows)
	}
	image := newOverlap(rows * cols)
	for k := range patches.Rows {
		i, j := p.corner(k)
		for line := range side {
			image.add((i+line)*cols+j, patches.Row(k)[line*side:][:side])
		}
	}
	return mat.NewDense(rows, cols, image.means), nil
}

// patching is the layout of down×across patches on an image of rows×cols pixels.
type patching struct{ rows, cols, side, hop, down, across int }

func newPatching(rows, cols, side, hop int) (patching, error) {
	err := cmp.Or(check.Count("the height of the image", rows, 1, check.MaxEntries), check.Count("the width of the image", cols, 1, check.MaxEntries),
		check.Count("the side of a patch", side, 1, min(rows, cols)), check.Count("the hop", hop, 1, side))
	if err != nil {
		return patching{}, err
	}
	p := patching{rows, cols, side, hop, (rows-side+hop-1)/hop + 1, (cols-side+hop-1)/hop + 1}
	if err := check.Entries("the image", rows, cols); err != nil {
		return p, err
	}
	return p, check.Entries("the matrix of patches", p.down*p.across, side*side)
}

// corner returns the first pixel of patch k.
func (p patching) corner(k int) (i, j int) {
	return min(k/p.across*p.hop, p.rows-p.side), min(k%p.across*p.hop, p.cols-p.side)
}
