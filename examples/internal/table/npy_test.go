package table

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// npy returns a NumPy file with any header.
func npy(version byte, header, body string) string {
	length := binary.LittleEndian.AppendUint32(nil, uint32(len(header)))
	if version == 1 {
		length = length[:2]
	}
	return magic + string([]byte{version, 0}) + string(length) + header + body
}

// halves is 2, 1, 1, 2 in half precision.
const halves = "\x00\x40\x00\x3c\x00\x3c\x00\x40"

var sameHeader = []string{
	"{'descr': '<f2', 'fortran_order': False, 'shape': (2, 2), }      \n",
	"{'descr': '<f2', 'fortran_order': False, 'shape': (2L, 2L), }\n",
	"{'shape': (2, 2), 'fortran_order': True, 'descr': '<f2', }\n",
	`{"descr": "<f2", "fortran_order": False, "shape": (2, 2)}` + "\n",
	"{u'descr':u'float16','shape':(2,2,),'fortran_order':False}",
	" { 'descr' : '=e' ,\n\t'fortran_order' : False , 'shape' : ( 2 , 2 ) } \n",
}

func TestHeaderIsAnyPythonDictionary(t *testing.T) {
	for _, header := range sameHeader {
		for version := byte(1); version <= 3; version++ {
			got, err := Read(iotest.OneByteReader(strings.NewReader(npy(version, header, halves))), Hints{})
			require.NoError(t, err, header)
			assert.Equal(t, Table{Rows: 2, Cols: 2, Real: []float64{2, 1, 1, 2}}, got, header)
		}
	}
}

func TestElements(t *testing.T) {
	for _, c := range []struct {
		descr, body string
		want        complex128
	}{
		{"|b1", "\x01", 1}, {"|b1", "\x00", 0}, {"|i1", "\x80", -128}, {"|u1", "\x80", 128},
		{">i2", "\xff\xfe", -2}, {"<u2", "\xff\xfe", 0xfeff}, {"<i4", "\xfd\xff\xff\xff", -3}, {">u4", "\x80\x00\x00\x00", 1 << 31},
		{"<i8", "\x00\x00\x00\x00\x00\x00\x00\x80", math.MinInt64}, {"<u8", "\x00\x00\x00\x00\x00\x00\x00\x80", 1 << 63},
		{">f2", "\x7b\xff", 65504}, {">f2", "\x00\x01", 0x1p-24}, {">f2", "\x04\x00", 0x1p-14}, {">f2", "\xb5\x55", -0.333251953125},
		{">c8", "\x3f\x80\x00\x00\xc0\x00\x00\x00", 1 - 2i},
	} {
		got, err := Read(strings.NewReader(npy(1, "{'descr': '"+c.descr+"', 'fortran_order': False, 'shape': ()}", c.body)), Hints{})
		require.NoError(t, err, c)
		assert.Equal(t, c.want, got.At(0, 0), c)
	}
}

func TestArrayRefusals(t *testing.T) {
	whole := npy(1, sameHeader[0], halves)
	for length := len(magic); length < len(whole); length++ {
		_, err := Read(iotest.OneByteReader(strings.NewReader(whole[:length])), Hints{})
		assert.ErrorIs(t, err, errDamaged, length)
	}
	changed := func(old, new string) string { return npy(1, strings.Replace(sameHeader[0], old, new, 1), halves) }
	for file, message := range map[string]string{
		whole + whole:                                "one array",
		npy(4, sameHeader[0], halves):                "format 4",
		npy(1, sameHeader[0], halves[:6]+"\x00\x7c"): "entry (1,1)",
		changed("'<f2'", "[('a', '<f2')]"):           "named fields",
		changed("'fortran_order': False,", ""):       "damaged",
		changed("False", "'no'"):                     "damaged",
		changed("(2, 2)", "(-2, -2)"):                "damaged",
		changed("(2, 2)", "(2, 0)"):                  "no numbers",
		changed("2)", "99999999999999999999)"):       "limit",
	} {
		_, err := Read(strings.NewReader(file), Hints{})
		assert.ErrorContains(t, err, message, "%q", file)
	}
}

func FuzzArray(f *testing.F) {
	for k, header := range sameHeader {
		f.Add(byte(1+k%3), header, halves, "", "1")
	}
	f.Fuzz(func(t *testing.T, version byte, header, body, column, labels string) {
		got, err := Read(strings.NewReader(npy(version, header, body)), Hints{Column: column, LabelColumns: strings.Fields(labels), KeepLabels: true})
		if err == nil {
			requireSound(t, got)
		}
	})
}
