package table

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// sameColumn holds files whose column a is 1.5, -2, 0.25.
var sameColumn = map[string]string{
	"dates":                  "date,a,b\n2020-01-01,1.5,7\n2020-01-02,-2,8\n2020-01-03,0.25,9",
	"dates and times":        "date;time;a\n01.02.2020;10:00;1,5\n01.02.2020;10:01;-2\n01.02.2020;10:02;0,25",
	"a counter":              "time,a,b\n0,1.5,7\n1,-2,8\n2,0.25,9",
	"remarks":                "time,a,remark\n0.1,1.5,ok\n0.2,-2,\n0.3,0.25,\"late, by 1,5 s\"",
	"remarks left off":       "time,a,remark\n0.1,1.5\n0.2,-2,a 5\" nail, 2 screws\n0.3,0.25",
	"remarks among spaces":   "time a remark\n0.1 1.5 ok\n0.2 -2 door 2 open\n0.3 0.25 ok",
	"more words than data":   "day,site,a,state\nMon,north,1.5,ok\nTue,north,-2,ok\nWed,south,0.25,bad",
	"gaps elsewhere":         "date,b,a,state,by\n2020-01-01,,1.5,ok,hand\n2020-01-02,NaN,-2,ok,hand\n2020-01-03,4,0.25,ok,hand",
	"units":                  "time,a,b\ns,mV,mV\n0.1,1.5,7\n0.2,-2,8\n0.3,0.25,9",
	"odd units":              "time,a,b,c\ns,1,-,m/s^2\n0.1,1.5,7,1\n0.2,-2,8,1\n0.3,0.25,9,1",
	"units without words":    "time,a,b\n1/s,-,-\n0.1,1.5,7\n0.2,-2,8\n0.3,0.25,9",
	"some units":             "date,a,b\n,[°C],\n2020-01-01,1.5,7\n2020-01-02,-2,8\n2020-01-03,0.25,9",
	"a preamble":             "Logger 7,,\nRate,1000\n\ntime,A,b\ns,V,V\n0.1,1.5,7\n0.2,-2,8\n0.3,0.25,9",
	"settings":               "Rate,1000\nGain,2.5\ntime,a\n0.1,1.5\n0.2,-2\n0.3,0.25",
	"savetxt":                "# b a\n7 1.5\n8 -2\n9 0.25",
	"R":                      "\"b\" \"a\" \"kind\"\n\"1\" 7 1.5 \"p\"\n\"2\" 8 -2 \"q\"\n\"3\" 9 0.25 \"q\"",
	"a cell of two lines":    "t,remark,a\n0.1,ok,1.5\n0.2,\"one\n\"\"two\"\"\n3,4\",-2\n0.3,\"no # comment\",0.25",
	"numbered items":         "item,a\nItem #1,1.5\nItem #2,-2\nItem #3,0.25 # checked",
	"totals":                 "item,a\np,1.5\nq,-2\nr,0.25\n,\nTotal,-0.25\nMean,-0.083",
	"a class called average": "grade,a\naverage,1.5\ngood,-2\naverage,0.25",
	"a margin":               ",b,a,\n,7,1.5,\n,8,-2,\n,9,0.25,",
}

func TestColumnByName(t *testing.T) {
	for name, text := range sameColumn {
		got, err := Read(strings.NewReader(text), Hints{Column: "a"})
		if assert.NoError(t, err, name) {
			assert.Equal(t, []float64{1.5, -2, 0.25}, got.Real, name)
			assert.Regexp(t, `column \d \("[aA]"\)`, got.Notes[len(got.Notes)-1], name)
		}
	}
}

func TestColumnByNumberCountsAfterRowLabels(t *testing.T) {
	for text, column := range map[string]string{
		sameColumn["dates"]: "1", sameColumn["R"]: "2", sameColumn["units"]: "2", sameColumn["a margin"]: "2",
		"7,1.5\n8,-2\n9,0.25": "2",
		array("<f8", "True", "3, 2", binary.LittleEndian, 7, math.NaN(), 9, 1.5, -2, 0.25): "2",
	} {
		got, err := Read(strings.NewReader(text), Hints{Column: column})
		require.NoError(t, err, text)
		assert.Equal(t, []float64{1.5, -2, 0.25}, got.Real, text)
	}
}

func TestColumnRefusals(t *testing.T) {
	for _, c := range []struct{ text, column, message string }{
		{sameColumn["dates"], "c", `there are ["date" "a" "b"]`},
		{sameColumn["dates"], "3", "without row labels, the file has 2"},
		{sameColumn["dates"], "0", "no column 0"},
		{sameColumn["dates"], "date", "line 2: cell 1"},
		{sameColumn["gaps elsewhere"], "b", "line 2: cell 2 is empty"},
		{sameColumn["a counter"], "1", "-labels"},
		{"r,a\n\"one\ntwo\",1.5\nthree,x", "a", "line 4: cell 2"},
		{"a,a\n1.5,2\n3,4", "a", "several"},
		{"1.5,2\n3,4", "a", "give its number"},
		{"Time (s) a\n1.5 2\n3 4", "a", "give its number"},
		{"day a b remark\nMon 1 2 door open\nTue 3 4 door shut", "a", "give its number"},
		{"t,a,b\n0.1,2,3\n0.2,4\n0.3,5,6", "a", "line 3: it has 2 cells"},
		{"t,a,b\n2020-01-01,NaN,NaN\n2020-01-02,4,5", "a", "line 2"},
		{"t,a,b\nMon,n.a.,1\nTue,4,5", "a", "line 2"},
	} {
		_, err := Read(strings.NewReader(c.text), Hints{Column: c.column})
		assert.ErrorContains(t, err, c.message, c.text)
	}
}

func TestLabelsAreKept(t *testing.T) {
	got, err := Read(strings.NewReader("id,a,class,b,kind\n1,1.5,0,7,\"p, \"\"q\"\"\"\n2,-2,1,8,\n3,0.25,1,9,r"), Hints{LabelColumns: []string{"class"}, KeepLabels: true})
	require.NoError(t, err)
	got.Notes = nil
	assert.Equal(t, Table{Rows: 3, Cols: 2, Real: []float64{1.5, 7, -2, 8, 0.25, 9}, Names: []string{"a", "b"},
		Labels: []Label{{"id", []string{"1", "2", "3"}}, {"class", []string{"0", "1", "1"}}, {"kind", []string{`p, "q"`, "", "r"}}}}, got)
}

func TestNumbersAreNotTakenForLabels(t *testing.T) {
	for _, cell := range []string{"$12", "12.5 mV", "12 mV", "12%", "(2.5)", "€1,200.50", "1.5mV", "NaN", "'12", "１２"} {
		_, err := Read(strings.NewReader("a,b\n1.5,"+`"`+cell+`"`+"\n2.5,"+`"`+cell+`"`), Hints{})
		assert.ErrorContains(t, err, "line 2: cell 2", cell)
	}
	for _, header := range []string{"0,1,2,3,kind", "400,410,420,430,kind"} {
		text := header + "\n1.5,2,3,4,p\n5,6,7,8,q"
		_, err := Read(strings.NewReader(text), Hints{})
		assert.ErrorContains(t, err, "-header", header)
		got, err := Read(strings.NewReader(strings.Replace(text, "\n", "\nmV,mV,mV,mV,\n", 1)), Hints{Header: Yes})
		require.NoError(t, err)
		assert.Equal(t, []float64{1.5, 2, 3, 4, 5, 6, 7, 8}, got.Real)
	}
}
