package main

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/commutant/commutant/coding"
	"github.com/commutant/commutant/examples/internal/picture"
	"github.com/commutant/commutant/examples/internal/table"
	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
	"github.com/commutant/commutant/transforms"
)

// recover reports the transform of the user's covariance, or of the built-in one.
func (p program) recover(ctx context.Context) error {
	if p.file == "" {
		return p.demonstrate(ctx)
	}
	t, err := p.read(true)
	if err != nil {
		return err
	}
	if t.Rows != t.Cols {
		return fmt.Errorf("the file has %d rows of %d numbers, but a covariance is square; for a signal use -window, and for observations -pca or -rows", t.Rows, t.Cols)
	}
	if t.Imag != nil {
		return p.recoverHermitian(t)
	}
	_, err = p.recoverReal(ctx, mat.NewDense(t.Rows, t.Cols, t.Real), fmt.Sprintf("%d×%d", t.Rows, t.Cols))
	return err
}

func (p program) recoverReal(ctx context.Context, r mat.Matrix, description string) (*transforms.Transform, error) {
	n, _ := r.Dims()
	space := spaces[p.space](n)
	t, err := transforms.Recover(r, space)
	if err != nil {
		return nil, err
	}
	err = p.write(realTransform{t}, table.Table{}, func() (picture.Figure, error) {
		recovery, err := picture.NewRecovery(r, space, t.Generator(), t.Basis())
		if err != nil {
			return picture.Figure{}, err
		}
		return recovery.Figure(p.title(t.Diagnosis())), nil
	})
	if err != nil {
		return nil, err
	}
	p.describe(description, t.Diagnosis(), t.Variances(), func() (float64, error) { return coding.Penalty(r, t.Basis()) })
	p.family(ctx, r, p.count)
	return t, nil
}

func (p program) title(d transforms.Diagnosis) string {
	return fmt.Sprintf("Recovery over the %s space (match: %v)", p.space, d.Match)
}

func (p program) recoverHermitian(file table.Table) error {
	n := file.Rows
	r := complexMatrix(file)
	space := generators.ComplexSpace(spaces[p.space](n))
	if width, banded := map[string]int{"tridiagonal": 1, "pentadiagonal": 2}[p.space]; banded {
		space = generators.HermitianBanded(n, width)
	}
	t, err := transforms.RecoverHermitian(r, space)
	if err != nil {
		return err
	}
	err = p.write(complexTransform{t}, table.Table{}, func() (picture.Figure, error) {
		solution, err := pencil.SolveHermitian(r, space, pencil.WithoutIdentity(), pencil.Lowest(picture.Spectrum))
		if err != nil {
			return picture.Figure{}, err
		}
		recovery := picture.Recovery{Covariance: magnitudes{r}, Generator: magnitudes{t.Generator()}, Basis: magnitudes{t.Basis()}, Solution: solution, Magnitudes: true}
		return recovery.Figure(p.title(t.Diagnosis())), nil
	})
	if err == nil {
		p.describe(fmt.Sprintf("%d×%d, Hermitian", n, n), t.Diagnosis(), t.Variances(), func() (float64, error) { return coding.PenaltyHermitian(r, t.Basis()) })
	}
	return err
}

// magnitudes is a view of the magnitudes of a complex matrix.
type magnitudes struct{ of mat.CMatrix }

func (m magnitudes) Dims() (rows, cols int) { return m.of.Dims() }

func (m magnitudes) At(i, j int) float64 { return cmplx.Abs(m.of.At(i, j)) }

func (m magnitudes) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// demonstrate recovers the Slepian sequences from band-limited noise.
func (p program) demonstrate(ctx context.Context) error {
	const n, band = 48, 0.1
	r, err1 := models.Sinc(n, band)
	slepian, err2 := transforms.DPSS(n, n*band, n)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	recovered, err1 := p.recoverReal(ctx, r, fmt.Sprintf("%d samples of noise in the band ±%g cycles per sample", n, band))
	dense, err2 := transforms.KLT(r)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	fmt.Fprintln(p.out, "\nOverlap of the modes with the Slepian sequences (1 is perfect):")
	for k, t := range []*transforms.Transform{recovered, dense} {
		a, err := transforms.Align(t.Basis(), slepian.Basis())
		if err != nil {
			return err
		}
		fmt.Fprintf(p.out, "  %-20s mean %.6f, least %.6f\n", []string{"recovered", "dense eigensolver"}[k], stat.Mean(a.Best, nil), slices.Min(a.Best))
	}
	return nil
}
