package manifest

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// Project is a package.json of the user's own.
type Project struct {
	Package
	// Lines has the line of each dependency, by name.
	Lines map[string]int
	// WorkspacesForm is "array", "object", or "" without a "workspaces" field.
	WorkspacesForm string
	Globs          []string
	// LimitsHoisting is true with nohoist or installConfig.hoistingLimits.
	LimitsHoisting      bool
	Resolutions         []model.Rule
	HasOverrides        bool
	Overrides           []model.Rule
	Catalogs            []model.Catalog
	Extensions          []model.Extension
	PatchedDependencies model.Pairs
	HasTrusted          bool
	TrustedDependencies []string
	Repeats             []model.Repeat
}

// ReadProject reads the package.json at path; file is its name in messages.
// It returns textfile.ErrAbsent if there is none.
func ReadProject(path, file string) (*Project, error) {
	text, err := textfile.ReadFileLenient(path, file, limit.Manifest)
	if err != nil {
		return nil, err
	}
	p, err := ParseProject(text)
	if fault, ok := errors.AsType[*jsonio.SyntaxError](err); ok {
		return nil, diag.Errorf(model.Source{File: file, Line: fault.Line}, "correct the file", "not a valid package.json: %s", fault.Reason)
	}
	if err == nil && !utf8.ValidString(text) {
		if field, line := findLegacyBytes(text); field != "" {
			return nil, textfile.LegacyError(model.Source{File: file, Line: line}, "a value in "+strconv.Quote(field))
		}
	}
	return p, err
}

// ParseProject also takes the comments and trailing commas that Bun allows.
// Its errors are of type *jsonio.SyntaxError.
func ParseProject(text string) (*Project, error) {
	text = secret.Hide(text)
	p, err := parseProject(text)
	if err != nil {
		if text, err = relaxed.Standard(text); err == nil {
			return parseProject(text)
		}
	}
	return p, err
}

// A projectReader knows the line that its lexer is on.
type projectReader struct {
	*jsonio.Lexer
	Project
	text          string
	counted, ends int // the line ends in text[:counted]
	// Bun prefers the catalogs inside "workspaces" to those at the top level.
	innerCatalogs []model.Catalog
}

func (r *projectReader) line() int {
	pos := min(r.GetPos(), len(r.text))
	r.ends += strings.Count(r.text[r.counted:pos], "\n")
	r.counted = pos
	return r.ends + 1
}

func parseProject(text string) (*Project, error) {
	r := &projectReader{Lexer: jsonio.NewLexer(text), text: text}
	r.Lines = map[string]int{}
	r.Object(r.projectMember)
	r.finish()
	if r.innerCatalogs != nil {
		r.Catalogs = r.innerCatalogs
	}
	if err := r.Finish(); err != nil {
		return &r.Project, err
	}
	r.Repeats = findRepeats(text)
	return &r.Project, nil
}

func (r *projectReader) projectMember(key string) {
	if group := r.group(key); group != nil {
		*group = r.dependencies(key)
		return
	}
	switch key {
	case "workspaces":
		r.workspaces()
	case "resolutions":
		r.Resolutions = r.rules(key)
	case "overrides":
		r.HasOverrides, r.Overrides = true, r.rules(key)
	case "catalog", "catalogs":
		r.Catalogs = append(r.Catalogs, r.catalogs(key)...)
	case "packageExtensions":
		object(r.Lexer, func(selector string) {
			extension := model.Extension{Selector: selector}
			if r.IsObject() {
				extension.Manifest = ReadPackage(r.Lexer).Manifest
			} else {
				r.SkipRecursive()
			}
			r.Extensions = append(r.Extensions, extension)
		})
	case "patchedDependencies":
		r.PatchedDependencies = pairs(r.Lexer)
	case "trustedDependencies":
		r.HasTrusted, r.TrustedDependencies = true, texts(r.Lexer)
	case "installConfig":
		limits, _ := pairs(r.Lexer).Get("hoistingLimits")
		r.LimitsHoisting = r.LimitsHoisting || limits != "" && limits != "none"
	default:
		r.member(r.Lexer, key)
	}
}

// dependencies reads a group strictly, since a range that we skipped would be a package lost.
func (r *projectReader) dependencies(group string) (list model.Pairs) {
	if r.IsArray() && len(texts(r.Lexer)) == 0 {
		return nil
	} else if !r.IsObject() {
		r.Failf("%q is not an object", group)
	}
	r.ObjectWithNulls(func(name string) {
		switch {
		case specifier.IsComment(name):
			r.comment(group, name)
		case r.IsNull():
			r.SkipRecursive()
		case r.IsText():
			if _, seen := r.Lines[name]; !seen || group != "peerDependencies" {
				r.Lines[name] = r.line()
			}
			list = set(list, name, r.Text())
		default:
			r.Failf("the range of %q is not a string", name)
		}
	})
	return list
}

// comment notes a key that is a comment, and skips its value.
func (r *projectReader) comment(field, key string) {
	r.addComment(model.Comment{Field: field, Key: key, Line: r.line()})
	r.SkipRecursive()
}

func (r *projectReader) workspaces() {
	if r.IsArray() {
		r.WorkspacesForm, r.Globs = "array", texts(r.Lexer)
		return
	} else if !r.IsObject() {
		r.Failf(`"workspaces" is neither an array nor an object`)
	}
	r.WorkspacesForm = "object"
	r.Object(func(key string) {
		switch key {
		case "packages":
			r.Globs = texts(r.Lexer)
		case "nohoist":
			r.LimitsHoisting = len(texts(r.Lexer)) > 0 || r.LimitsHoisting
		case "catalog", "catalogs":
			r.innerCatalogs = append(r.innerCatalogs, r.catalogs(key)...)
		default:
			r.SkipRecursive()
		}
	})
}

// rules reads resolutions or, with one level of parents, overrides.
func (r *projectReader) rules(field string) (list []model.Rule) {
	nested := field == "overrides"
	add := func(parent, selector string) {
		rule := model.Rule{Parent: parent, Selector: selector, Line: r.line()}
		isText := r.IsText()
		if rule.Value = text(r.Lexer); !isText || specifier.IsComment(selector) {
			return
		}
		if i := slices.IndexFunc(list, func(old model.Rule) bool { return old.Parent == parent && old.Selector == selector }); i >= 0 {
			list[i] = rule
		} else {
			list = append(list, rule)
		}
	}
	object(r.Lexer, func(key string) {
		if specifier.IsComment(key) {
			r.comment(field, key)
			return
		}
		if !nested || !r.IsObject() {
			add("", key)
			return
		}
		r.Object(func(child string) {
			if child == "." {
				add("", key)
			} else {
				add(key, child)
			}
		})
	})
	return list
}

func (r *projectReader) catalogs(key string) (list []model.Catalog) {
	if key == "catalog" {
		return []model.Catalog{{Ranges: pairs(r.Lexer)}}
	}
	object(r.Lexer, func(name string) { list = append(list, model.Catalog{Name: name, Ranges: pairs(r.Lexer)}) })
	return list
}
