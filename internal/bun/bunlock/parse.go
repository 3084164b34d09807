package bunlock

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/tailscale/hujson"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// The newest lockfileVersion that the old targets and the current one read.
const (
	newestOldVersion = 1
	newestVersion    = 3
)

// Read parses the bun.lock at path.
func (l Loader) Read(path string) (*Lockfile, error) {
	text, err := textfile.ReadFile(path, path, limit.Lockfile)
	if errors.Is(err, textfile.ErrAbsent) {
		return nil, diag.Errorf(model.Source{File: path}, "name the bun.lock to compare; `yarn2bun` writes one", "%v", err)
	} else if err != nil {
		return nil, err
	}
	return l.Parse(text, path)
}

// Parse reads the text of a bun.lock. file is its name in messages. What Bun would refuse goes into the
// result's Faults. It is an error only if the file is too broken, or too new, to be compared with anything.
func (l Loader) Parse(text, file string) (*Lockfile, error) {
	r := &reader{Loader: l}
	if err := r.read(secret.Hide(text)); err != nil {
		at := model.Source{File: file}
		if fault, ok := errors.AsType[*jsonio.SyntaxError](err); ok {
			at.Line = fault.Line
		}
		return nil, diag.Errorf(at, "give a bun.lock as Bun 1.2 to 1.5 write it", "not a valid bun.lock: %v", err)
	}
	return &r.lock, nil
}

// A reader fills a Lockfile from the syntax tree. It is strict where Bun is, and only there.
type reader struct {
	Loader
	lock Lockfile
	// lineEnds has the offset of each line feed.
	lineEnds []int
	// entry is the entry of "packages" that is being read, if any.
	entry *Package
}

func (r *reader) read(text string) error {
	tree, err := relaxed.Parse(text)
	if err != nil {
		return err
	}
	for i := range len(text) {
		if text[i] == '\n' {
			r.lineEnds = append(r.lineEnds, i)
		}
	}
	top := node{value: &tree}
	if err := r.readVersion(top.get("lockfileVersion")); err != nil {
		return err
	}
	if config := top.get("configVersion"); config.exists() && r.Target != release.V12 && count(config) < 0 {
		r.faultf(config, `Bun needs a whole number for "configVersion"`)
	}
	if err := r.readWorkspaces(top.get("workspaces")); err != nil {
		return err
	}
	r.strictTexts(top.get("trustedDependencies"))
	r.lock.PatchedDependencies = r.strictPairs(top.get("patchedDependencies"))
	r.readOverrides(top.get("overrides"))
	r.readCatalog("", top.get("catalog"))
	r.expect(top.get("catalogs"), '{')
	for name, catalog := range top.get("catalogs").members() {
		r.readCatalog(name, catalog)
	}
	r.readExtensions(top.get("packageExtensions"))
	return r.readPackages(top.get("packages"))
}

// count returns a whole number that is not negative, and -1 for any other value.
func count(n node) int {
	if !n.is('0') {
		return -1
	}
	number := n.value.Value.(hujson.Literal).Float()
	if number < 0 || number != math.Trunc(number) {
		return -1
	}
	return int(min(number, math.MaxInt32))
}

func (r *reader) readVersion(n node) error {
	r.lock.Version = count(n)
	var detail string
	switch version := r.lock.Version; {
	case version > newestVersion:
		return &jsonio.SyntaxError{Line: r.line(n), Reason: fmt.Sprintf("lockfileVersion %d is newer than this release knows", version)}
	case version < 0:
		detail = "the file has no whole number as its lockfileVersion"
	case version > newestOldVersion && r.Target.IsOld():
		detail = fmt.Sprintf("lockfileVersion %d needs Bun 1.4 or later", version)
	default:
		return nil
	}
	r.lock.Faults = append(r.lock.Faults, Fault{Problem: BadVersion, Line: r.line(n), Detail: detail})
	return nil
}

func (r *reader) readWorkspaces(section node) error {
	r.lock.Workspaces = []*Package{nil}
	for path, n := range section.members() {
		w := &Package{Path: path, Line: r.line(n), Version: n.get("version").text()}
		w.Name, w.Source, w.Kind = n.get("name").text(), "workspace:"+specifier.Join(".", path), model.KindWorkspace
		r.expect(n.get("name"), '"')
		r.readInfo(w, n)
		switch {
		case !r.expect(n, '{'):
		case path != "":
			r.checkMember(w, n)
			r.lock.Workspaces = append(r.lock.Workspaces, w)
		case r.lock.Workspaces[0] != nil:
			r.faultf(n, "the root workspace is listed twice")
		default:
			r.lock.Workspaces[0] = w
		}
	}
	if r.lock.Workspaces[0] == nil {
		return errors.New("it has no root workspace")
	}
	return nil
}

func (r *reader) checkMember(w *Package, n node) {
	if !n.get("name").exists() {
		r.faultf(n, "the workspace %s has no name", w.Path)
	}
	// Bun takes a partial version here, and whatever follows a number.
	bare := strings.TrimLeft(w.Version, "=v ")
	startsAsVersion := bare != "" && strings.ContainsAny(bare[:1], "0123456789xX*")
	if version := n.get("version"); r.expect(version, '"') && !startsAsVersion {
		r.faultf(version, "the workspace %s has the invalid version %q", w.Path, w.Version)
	}
}

func (r *reader) readOverrides(section node) {
	add := func(parent, selector string, value node, isPlain bool) {
		if selector == "" {
			r.faultf(value, "an override has no name")
		} else if r.expect(value, '"') {
			rule := model.Rule{Parent: parent, Selector: selector, Value: value.text(), Line: r.line(value)}
			r.lock.Overrides = append(r.lock.Overrides, Override{rule, isPlain})
		}
	}
	r.expect(section, '{')
	for key, value := range section.members() {
		if !value.is('{') {
			add("", key, value, true)
			continue
		}
		if r.Target.IsOld() {
			r.faultf(value, "the override for %s is an object, which needs Bun 1.4 or later", key)
		}
		for child, value := range value.members() {
			if child == "." {
				add("", key, value, false)
			} else {
				add(key, child, value, false)
			}
		}
	}
}

func (r *reader) readCatalog(name string, n node) {
	ranges := r.strictPairs(n)
	seen := map[string]bool{}
	for _, entry := range ranges {
		if seen[entry.Name] {
			r.faultf(n, "a catalog has %s twice", entry.Name)
		} else if entry.Name == "" {
			r.faultf(n, "a catalog has an entry without a name")
		}
		seen[entry.Name] = true
	}
	if len(ranges) > 0 {
		r.lock.Catalogs = append(r.lock.Catalogs, model.Catalog{Name: name, Ranges: ranges})
	}
}

// readExtensions passes over what is malformed, as Bun does in this one section.
func (r *reader) readExtensions(section node) {
	for id, groups := range section.members() {
		for _, names := range groups.members() {
			for _, name := range names.texts() {
				r.lock.Extensions = append(r.lock.Extensions, Extension{Package: id, Name: name, Line: r.line(names)})
			}
		}
	}
}
