// Package assign solves the linear assignment problem.
package assign

import (
	"math"

	"github.com/commutant/commutant/internal/matrix/dense"
)

// Least gives each row of cost a column of its own, so that the summed cost is
// least. The entries are finite, and there are at least as many columns as rows.
//
// This is the Hungarian method in its O(n³) form: each row in turn joins along
// a shortest augmenting path, and prices keep the reduced costs nonnegative.
func Least(cost dense.Matrix) []int {
	columnOf, rowOf := make([]int, cost.Rows), make([]int, cost.Cols)
	for j := range rowOf {
		rowOf[j] = -1
	}
	price, distance := make([]float64, cost.Cols), make([]float64, cost.Cols)
	from, open := make([]int, cost.Cols), make([]int, cost.Cols)
	for start := range cost.Rows {
		for j := range open {
			open[j], distance[j] = j, math.Inf(1)
		}
		// open[:settled] are the columns whose distance is final.
		row, base, settled, column := start, 0.0, 0, 0
		for {
			costs, nearest := cost.Row(row), settled
			for k := settled; k < len(open); k++ {
				j := open[k]
				if d := base + costs[j] - price[j]; d < distance[j] {
					distance[j], from[j] = d, row
				}
				// Among equals, a free column ends the search at once.
				if best := open[nearest]; distance[j] < distance[best] || distance[j] == distance[best] && rowOf[j] < 0 && rowOf[best] >= 0 {
					nearest = k
				}
			}
			open[settled], open[nearest] = open[nearest], open[settled]
			column = open[settled]
			settled++
			if row = rowOf[column]; row < 0 {
				break
			}
			base = distance[column] - (cost.At(row, column) - price[column])
		}
		for _, j := range open[:settled] {
			price[j] += distance[j] - distance[column]
		}
		for row != start {
			row = from[column]
			rowOf[column] = row
			columnOf[row], column = column, columnOf[row]
		}
	}
	return columnOf
}
