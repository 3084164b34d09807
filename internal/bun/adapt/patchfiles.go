package adapt

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"strconv"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/bunpatch"
	"yarn2bun/internal/graph"
	"yarn2bun/internal/npm/patch"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Contents reads files out of packages, and keeps what was derived from them between runs.
type Contents interface {
	// Files returns those of the wanted files that the package has.
	Files(p *graph.Package, wanted []string) (patch.Files, error)
	Recall(key string) (value string, ok bool)
	Remember(key, value string)
}

// ReadPatch returns the bytes of a patch in the project, or textfile.ErrAbsent.
func ReadPatch(root, file string) (string, error) {
	if !filepath.IsLocal(file) {
		return "", textfile.ErrAbsent
	}
	in, err := textfile.Open(filepath.Join(root, file))
	if errors.Is(err, fs.ErrPermission) {
		return "", diag.Errorf(model.Source{File: file}, "make the file readable", "%s", diag.Reason(err))
	} else if err != nil {
		return "", textfile.ErrAbsent
	}
	defer in.Close()
	text, err := io.ReadAll(limit.Reader(in, limit.Manifest))
	if err != nil {
		return "", diag.Errorf(model.Source{File: file}, "check that this is the right file", "%s", diag.Reason(err))
	}
	return string(text), nil
}

// readBerryPatches parses the files that Berry applies to a package.
func readBerryPatches(root string, p *graph.Package, files []string) (bunpatch.Sources, error) {
	var sources bunpatch.Sources
	for _, file := range files {
		text, err := ReadPatch(root, file)
		if errors.Is(err, textfile.ErrAbsent) {
			const remedy = "put the patch into the project, then run `yarn install`"
			return nil, diag.Errorf(p.Source(), remedy, "the patch %s of %s is not a file of the project", file, p.RecordID())
		} else if err != nil {
			return nil, err
		}
		parsed, err := patch.Parse(text, patch.Berry, p.Semver())
		if fault, ok := errors.AsType[*patch.SyntaxError](err); ok {
			at := model.Source{File: file, Line: fault.Line}
			return nil, diag.Errorf(at, "make the patch again with `yarn patch`", "%s", fault.Cause)
		}
		sources = append(sources, bunpatch.Source{File: file, Text: text, Patch: parsed, IsOptional: isOptionalPatch(p.Entry, file)})
	}
	return sources, nil
}

// isOptionalPatch reports whether the entry's key has "optional!" before the file.
func isOptionalPatch(e *graph.Entry, file string) bool {
	for _, pattern := range e.Patterns {
		// A patch of a patched package is escaped once more for each level.
		for range strings.Count(pattern, "patch") {
			pattern = specifier.Unescape(pattern)
		}
		for word := range strings.FieldsFuncSeq(pattern, func(r rune) bool { return r == '#' || r == '&' }) {
			word, _, _ = strings.Cut(word, "::")
			if written, ok := strings.CutPrefix(word, "optional!"); ok && path.Base(written) == path.Base(file) {
				return true
			}
		}
	}
	return false
}

// FitPatches returns Bun's patch for a package. With an error, which says why the package's files could not be read,
// the result is not fitted.
func FitPatches(contents Contents, p *graph.Package, sources bunpatch.Sources) (bunpatch.Result, error) {
	if !sources.NeedFiles() {
		return bunpatch.Result{Text: sources.Unfitted()}, nil
	}
	identity := []string{p.RecordID(), p.Entry.Resolved, p.Entry.Integrity}
	if p.Meta != nil {
		identity = append(identity, p.Meta.Tarball, p.Meta.Integrity)
	}
	key := sources.Key(strings.Join(identity, " "))
	if value, ok := contents.Recall(key); ok {
		if both, err := strconv.Unquote(value); err == nil {
			problem, text, _ := strings.Cut(both, "\n")
			return bunpatch.Result{Text: text, Problem: problem}, nil
		}
	}
	files, err := contents.Files(p, sources.Paths())
	if err != nil {
		return bunpatch.Result{Text: sources.Unfitted()}, err
	}
	result := sources.Fit(files)
	contents.Remember(key, strconv.Quote(diag.Printable(result.Problem)+"\n"+result.Text))
	return result, nil
}
