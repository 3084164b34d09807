package yarnlock

import (
	"errors"
	"os"
	"path/filepath"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/pkg/model"
)

// Open reads the lockfile at path, or on stdin if path is "", and parses it up to the header.
func Open(path string) (*Text, error) {
	if path == "" {
		text, err := textfile.ReadLenient(os.Stdin, "stdin", limit.Lockfile)
		if err != nil {
			return nil, err
		}
		return newText(text, "stdin"), nil
	}
	text, err := textfile.ReadFileLenient(path, path, limit.Lockfile)
	if errors.Is(err, textfile.ErrAbsent) {
		const remedy = "give the path of the project's yarn.lock; `yarn install` writes one"
		return nil, diag.Errorf(model.Source{File: path}, remedy, "%v", err)
	}
	if err != nil {
		return nil, err
	}
	return newText(text, filepath.Base(path)), nil
}
