package pencil_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/commutant/commutant/generators"
	"github.com/commutant/commutant/generators/models"
	"github.com/commutant/commutant/pencil"
)

// δ is zero for a generator that commutes, and says how far any other is from that.
func ExampleResidual() {
	r, _ := models.AR1(16, 0.9)
	mirror, _ := pencil.Residual(r, generators.Reflection(16))
	shift, _ := pencil.Residual(r, generators.Shift(16))
	fmt.Printf("reflection %.3f, cyclic shift %.3f\n", mirror, shift)
	// Output:
	// reflection 0.000, cyclic shift 0.055
}

func ExampleSolveHermitian() {
	r := mat.NewCDense(3, 3, []complex128{1, 0.5i, -0.25, -0.5i, 1, 0.5i, -0.25, -0.5i, 1})
	solution, _ := pencil.SolveHermitian(r, generators.HermitianTridiagonal(3))
	// The identity commutes, and so does one more.
	fmt.Printf("%.3f\n", solution.Residuals()[:3])
	// Output:
	// [0.000 0.000 0.169]
}

func ExampleCommutator() {
	c, _ := pencil.Commutator(mat.NewDiagDense(2, []float64{1, 3}), generators.Reflection(2))
	fmt.Println(mat.Formatted(c))
	// Output:
	// ⎡ 0  -2⎤
	// ⎣ 2   0⎦
}
