package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/commutant/commutant/transforms"
)

// A saved transform is in the library's own format, which has no place for the
// names of a table's columns. They go in a second file, with this ending.
const columnsEnding = ".columns"

// savedColumns is the content of that file.
type savedColumns struct {
	// SHA256 is the transform's, so that the names are not taken for those of a later one.
	SHA256  string   `json:"sha256"`
	Columns []string `json:"columns"`
}

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// savedFiles returns the files that store a transform under a name, and its columns if their names tell them apart.
func savedFiles(name string, t transform, columns []string) ([]output, error) {
	if name == "" {
		return nil, nil
	}
	data, err := t.MarshalBinary()
	if err != nil {
		return nil, err
	}
	files := []output{{name, func(w io.Writer) error { _, err := w.Write(data); return err }}}
	info, err := os.Stat(name)
	distinct := len(slices.Compact(slices.Sorted(slices.Values(columns)))) == t.Size()
	if distinct && (err != nil || info.Mode().IsRegular()) {
		files = append(files, output{name + columnsEnding, func(w io.Writer) error {
			return json.NewEncoder(w).Encode(savedColumns{digest(data), columns})
		}})
	}
	return files, nil
}

// load returns a saved transform, and the names of its columns or nil.
func load(name string) (transform, []string, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, nil, err
	}
	t, err := unmarshal(data)
	if err != nil {
		return nil, nil, fmt.Errorf("%s does not open as a saved transform: %w", name, err)
	}
	var saved savedColumns
	text, err := os.ReadFile(name + columnsEnding)
	if errors.Is(err, fs.ErrNotExist) {
		return t, nil, nil
	} else if err == nil {
		err = json.Unmarshal(text, &saved)
	}
	switch {
	case err != nil:
		return nil, nil, fmt.Errorf("%s%s: %w", name, columnsEnding, err)
	case saved.SHA256 != digest(data):
		return t, nil, nil
	case len(saved.Columns) != t.Size():
		return nil, nil, fmt.Errorf("%s%s names %d columns, but the transform has %d", name, columnsEnding, len(saved.Columns), t.Size())
	}
	return t, saved.Columns, nil
}

func unmarshal(data []byte) (transform, error) {
	r, c := new(transforms.Transform), new(transforms.ComplexTransform)
	err := r.UnmarshalBinary(data)
	if err == nil {
		return realTransform{r}, nil
	}
	if c.UnmarshalBinary(data) == nil {
		return complexTransform{c}, nil
	}
	return nil, err
}
