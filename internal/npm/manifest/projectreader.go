package manifest

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/pkg/model"
)

// A projectReader fills a Project, and knows the line that its lexer is on.
type projectReader struct {
	*Project
	l    *jsonio.Lexer
	text string
	// lineEnds is the number of line ends in text[:counted].
	lineEnds, counted int
	// innerCatalogs are those inside "workspaces", which Bun prefers to those at the top level.
	innerCatalogs []model.Catalog
}

func parseStandardProject(text string) (*Project, error) {
	p := &Project{Lines: map[string]int{}}
	r := projectReader{Project: p, l: jsonio.NewLexer(text), text: text}
	r.l.Object(r.readProjectField)
	if err := r.l.Finish(); err != nil {
		return p, err
	}
	p.finish()
	if r.innerCatalogs != nil {
		p.Catalogs = r.innerCatalogs
	}
	p.Repeats = findRepeats(text)
	return p, nil
}

func (r *projectReader) line() int {
	pos := r.l.GetPos()
	r.lineEnds += strings.Count(r.text[r.counted:pos], "\n")
	r.counted = pos
	return r.lineEnds + 1
}

// readProjectField consumes the value of a top-level field.
func (r *projectReader) readProjectField(field string) {
	if group := r.group(field); group != nil {
		*group = r.readOwnDependencies(field)
		return
	}
	switch field {
	case "workspaces":
		r.readWorkspaces()
	case "resolutions":
		r.Resolutions = r.readRules(field)
	case "overrides":
		r.HasOverrides, r.Overrides = true, r.readRules(field)
	case "catalog", "catalogs":
		r.Catalogs = append(r.Catalogs, r.readCatalogs(field)...)
	case "packageExtensions":
		object(r.l, r.readExtension)
	case "patchedDependencies":
		r.PatchedDependencies = pairs(r.l)
	case "trustedDependencies":
		r.HasTrusted, r.TrustedDependencies = true, texts(r.l)
	case "installConfig":
		if limits, _ := pairs(r.l).Get("hoistingLimits"); limits != "" && limits != "none" {
			r.LimitsHoisting = true
		}
	default:
		r.readField(r.l, field)
	}
}

// readOwnDependencies reads a group strictly, since a range that we skipped would be a package lost.
func (r *projectReader) readOwnDependencies(field string) model.Pairs {
	if !r.l.IsObject() {
		isEmptyArray := r.l.IsArray() && len(texts(r.l)) == 0
		if !isEmptyArray {
			r.l.Failf("%q is not an object", field)
		}
		return nil
	}
	list := make(model.Pairs, 0, usualPairs)
	r.l.ObjectWithNulls(func(name string) {
		switch {
		case specifier.IsComment(name):
			r.readComment(field, name)
		case r.l.IsNull():
			r.l.SkipRecursive()
		case r.l.IsText():
			r.noteLine(field, name)
			list = set(list, name, r.l.Text())
		default:
			r.l.Failf("the range of %q is not a string", name)
		}
	})
	return keep(list)
}

// noteLine records the line of a dependency. A peer does not take the place of another of its name.
func (r *projectReader) noteLine(field, name string) {
	if field != "peerDependencies" || r.Lines[name] == 0 {
		r.Lines[name] = r.line()
	}
}

// readComment notes a key that is a comment, and skips its value.
func (r *projectReader) readComment(field, key string) {
	r.addComment(model.Comment{Field: field, Key: key, Line: r.line()})
	r.l.SkipRecursive()
}

func (r *projectReader) readWorkspaces() {
	switch {
	case r.l.IsArray():
		r.WorkspacesForm, r.Globs = "array", texts(r.l)
	case r.l.IsObject():
		r.WorkspacesForm = "object"
		r.l.Object(r.readWorkspacesField)
	default:
		r.l.Failf(`"workspaces" is neither an array nor an object`)
	}
}

func (r *projectReader) readWorkspacesField(field string) {
	switch field {
	case "packages":
		r.Globs = texts(r.l)
	case "nohoist":
		if len(texts(r.l)) > 0 {
			r.LimitsHoisting = true
		}
	case "catalog", "catalogs":
		r.innerCatalogs = append(r.innerCatalogs, r.readCatalogs(field)...)
	default:
		r.l.SkipRecursive()
	}
}

// readRules reads "resolutions" or "overrides". An override may be an object of rules for the dependencies
// of one parent, in which "." stands for the parent itself.
func (r *projectReader) readRules(field string) []model.Rule {
	var rules []model.Rule
	object(r.l, func(key string) {
		switch {
		case specifier.IsComment(key):
			r.readComment(field, key)
		case field == "overrides" && r.l.IsObject():
			r.l.Object(func(child string) {
				if child == "." {
					rules = r.readRule(rules, "", key)
				} else {
					rules = r.readRule(rules, key, child)
				}
			})
		default:
			rules = r.readRule(rules, "", key)
		}
	})
	return rules
}

// readRule consumes the value of one rule, and returns the list with that rule in place of any like it.
func (r *projectReader) readRule(rules []model.Rule, parent, selector string) []model.Rule {
	if !r.l.IsText() || specifier.IsComment(selector) {
		r.l.SkipRecursive()
		return rules
	}
	rule := model.Rule{Parent: parent, Selector: selector, Line: r.line()}
	rule.Value = text(r.l)
	i := slices.IndexFunc(rules, func(old model.Rule) bool { return old.Parent == parent && old.Selector == selector })
	if i < 0 {
		return append(rules, rule)
	}
	rules[i] = rule
	return rules
}

// readCatalogs reads "catalog", which has no name, or the named ones in "catalogs".
func (r *projectReader) readCatalogs(field string) []model.Catalog {
	if field == "catalog" {
		return []model.Catalog{{Ranges: pairs(r.l)}}
	}
	var catalogs []model.Catalog
	object(r.l, func(name string) { catalogs = append(catalogs, model.Catalog{Name: name, Ranges: pairs(r.l)}) })
	return catalogs
}

func (r *projectReader) readExtension(selector string) {
	extension := model.Extension{Selector: selector}
	if r.l.IsObject() {
		extension.Manifest = ReadPackage(r.l).Manifest
	} else {
		r.l.SkipRecursive()
	}
	r.Extensions = append(r.Extensions, extension)
}
