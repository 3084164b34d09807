package decide

import (
	"os"
	"path/filepath"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/project/plan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// The files that decisions change.
const (
	rootManifest = "package.json"
	bunfig       = "bunfig.toml"
	npmrc        = ".npmrc"
)

func (m *Move) has(file string) bool {
	_, err := os.Lstat(filepath.Join(m.Root, file))
	return err == nil
}

// read returns "" for a file that cannot be read. The stages before have reported the faults that matter.
func (m *Move) read(file string) string {
	text, _ := textfile.ReadFileLenient(filepath.Join(m.Root, file), file, limit.Manifest)
	return text
}

// textAfterUses returns a file as the findings leave it. Their faults show when they are applied.
func (m *Move) textAfterUses(file string) string {
	text, _ := plan.Rewrite(m.read(file), m.uses[file])
	return text
}

// manifest returns a workspace's package.json as it is before the move.
func (m *Move) manifest(w *model.Workspace) *doc.Node {
	root, isRead := m.manifests[w.File]
	if !isRead {
		root = doc.ParseJSON(m.read(w.File))
		m.manifests[w.File] = root
	}
	return root
}

// bunSetting returns what bunfig.toml has before the move, or nil.
func (m *Move) bunSetting(keys ...string) *doc.Node {
	return doc.Format(doc.TOML).Parse(m.read(bunfig)).Get(keys...)
}

// set asks for a value, which is JSON text, at a path in a file.
func (m *Move) set(file string, path []string, value, reason string) {
	m.Edits = append(m.Edits, &model.Edit{File: file, Path: path, Value: value, Reason: reason})
}

func sourceOf(w *model.Workspace, n *doc.Node) model.Source {
	return model.Source{File: w.File, Line: n.Line()}
}

func (m *Move) isExecutable(file string) bool {
	info, err := os.Stat(filepath.Join(m.Root, file))
	return err == nil && info.Mode()&0o100 != 0
}
