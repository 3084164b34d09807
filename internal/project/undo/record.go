// Package undo keeps a record of each move outside the work tree, and takes a move back from that record.
package undo

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"yarn2bun/internal/base/atomicfile"
	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/plan"
	"yarn2bun/pkg/model"
)

// format is the version of the file that this release writes. testdata has a file of each version.
const format = 1

// Record has the moves in one repository that can be taken back, the last one last.
type Record struct {
	Format int     `json:"format"`
	Moves  []*Move `json:"moves"`

	top, file string
}

// Move is one run of --switch. Its paths are relative to the top of the repository.
type Move struct {
	// Roots are the folders of the projects.
	Roots []name `json:"roots"`
	Files []file `json:"files"`
	// Installation is nil without --install.
	Installation *Installation `json:"installation,omitempty"`
}

// Installation is what --install did besides the files.
type Installation struct {
	// Workspaces are the folders in which Bun may have made a node_modules. Kept are paths that must stay in any case.
	Workspaces []name `json:"workspaces"`
	Kept       []name `json:"kept,omitempty"`
	// Aside is what Yarn had installed. It is on disk under other names until the install is finished.
	Aside      []name `json:"aside,omitempty"`
	IsFinished bool   `json:"finished"`
}

type file struct {
	Path   name      `json:"path"`
	Role   plan.Role `json:"role"`
	Before *content  `json:"before,omitempty"`
	After  *content  `json:"after,omitempty"`
}

type content struct {
	Data []byte      `json:"data,omitempty"`
	Mode fs.FileMode `json:"mode"`
}

// A name is a path. It is escaped as in a URL, since it need not be UTF-8.
type name string

// MarshalJSON implements json.Marshaler.
func (n name) MarshalJSON() ([]byte, error) {
	return json.Marshal(strings.ReplaceAll(url.PathEscape(string(n)), "%2F", "/"))
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (n *name) UnmarshalText(text []byte) error {
	plain, err := url.PathUnescape(string(text))
	*n = name(plain)
	return err
}

func convert[To, From ~string](list []From) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = To(item)
	}
	return converted
}

// folder returns where the records are kept.
func folder() (string, error) {
	if state := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(state) {
		return filepath.Join(state, "yarn2bun"), nil
	}
	if local := os.Getenv("LOCALAPPDATA"); runtime.GOOS == "windows" && local != "" {
		return filepath.Join(local, "yarn2bun", "undo"), nil
	}
	home, err := os.UserHomeDir()
	if err != nil || !filepath.IsAbs(home) {
		return "", errors.New("there is no home folder")
	}
	return filepath.Join(home, ".local", "state", "yarn2bun"), nil
}

// damageError is the error for a record of which nothing can be used.
type damageError struct{ error }

func (e damageError) Unwrap() error { return e.error }

// open returns the record of the repository at top, which has no moves if there is none.
func open(top string) (*Record, error) {
	records, err := folder()
	if err != nil {
		return nil, err
	}
	if top, err = plan.RealPath(top); err != nil {
		return nil, err
	}
	hash := sha256.Sum256([]byte(top))
	r := &Record{top: top, file: filepath.Join(records, "undo-"+hex.EncodeToString(hash[:16])+".json")}
	if _, err := os.Stat(r.file); err != nil {
		return r, nil //nolint:nilerr // there is none that we could use
	}
	data, err := os.ReadFile(r.file)
	if err != nil {
		return nil, diag.Errorf(model.Source{File: r.file}, "make the file readable", "%s", diag.Reason(err))
	}
	return r, r.decode(data)
}

func (r *Record) decode(data []byte) error {
	at := model.Source{File: r.file}
	err := json.Unmarshal(data, r)
	if r.Format > format {
		return diag.Errorf(at, "use the release of yarn2bun that made the move", "this undo record has the newer format %d", r.Format)
	}
	isDamaged := func(m *Move) bool {
		return m == nil || len(m.Roots) == 0 || slices.ContainsFunc(m.Files, func(f file) bool { return !filepath.IsLocal(string(f.Path)) })
	}
	if err != nil || r.Format < 1 || slices.ContainsFunc(r.Moves, isDamaged) {
		r.Moves = nil
		return damageError{diag.Errorf(at, "take the move back with git, and delete this file", "this undo record is damaged")}
	}
	return nil
}

// save writes the record so that only its owner can read it, or removes it if it has no moves.
func (r *Record) save() error {
	records := filepath.Dir(r.file)
	if len(r.Moves) == 0 {
		return atomicfile.Write(context.Background(), atomicfile.File{Path: r.file, Remove: true})
	}
	if err := os.MkdirAll(records, 0o700); err != nil {
		return diag.Errorf(model.Source{File: records}, "", "%s", diag.Reason(err))
	}
	r.Format = format
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	defer atomicfile.Lock(records, func() {})()
	atomicfile.Sweep(records)
	files := []atomicfile.File{{Path: r.file, Data: data, Mode: 0o600}}
	if resolved, _ := plan.RealPath(records); strings.HasPrefix(resolved, r.top+string(filepath.Separator)) {
		// The home folder is in the work tree, so that git must be kept from the record.
		files = append(files, atomicfile.File{Path: filepath.Join(records, ".gitignore"), Data: []byte("*\n"), Mode: 0o600})
	}
	return atomicfile.Write(context.Background(), files...)
}

func filesOf(p *plan.Plan) (files []file) {
	for _, f := range p.Files() {
		files = append(files, file{name(f.Path), f.Role, (*content)(f.Before), (*content)(f.After)})
	}
	return files
}

// planOf returns the plan of a move.
func (r *Record) planOf(m *Move) *plan.Plan {
	files := make([]*plan.File, len(m.Files))
	for i, f := range m.Files {
		files[i] = &plan.File{Path: string(f.Path), Role: f.Role, Before: (*plan.Content)(f.Before), After: (*plan.Content)(f.After)}
	}
	return plan.New(r.top, files...)
}
