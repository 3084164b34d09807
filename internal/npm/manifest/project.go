package manifest

import (
	"errors"
	"strconv"
	"unicode/utf8"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/jsonio/relaxed"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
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
	LimitsHoisting bool
	Resolutions    []model.Rule
	// HasOverrides is true even for an empty "overrides", which makes Bun ignore "resolutions".
	HasOverrides        bool
	Overrides           []model.Rule
	Catalogs            []model.Catalog
	Extensions          []model.Extension
	PatchedDependencies model.Pairs
	// HasTrusted is true even for an empty "trustedDependencies", which replaces Bun's default list.
	HasTrusted          bool
	TrustedDependencies []string
	// Repeats are the keys that stand twice in one object. The other fields have the last value.
	Repeats []model.Repeat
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
		at := model.Source{File: file, Line: fault.Line}
		return nil, diag.Errorf(at, "correct the file", "not a valid package.json: %s", fault.Reason)
	}
	if err == nil && !utf8.ValidString(text) {
		if field, line := findLegacyBytes(text); field != "" {
			return nil, textfile.LegacyError(model.Source{File: file, Line: line}, "a value in "+strconv.Quote(field))
		}
	}
	return p, err
}

// ParseProject also takes the comments and trailing commas that Bun allows. It hides the credentials in URLs.
// Its errors are of type *jsonio.SyntaxError.
func ParseProject(text string) (*Project, error) {
	if err := relaxed.CheckDepth(text); err != nil {
		return &Project{}, err
	}
	text = secret.Hide(text)
	p, err := parseStandardProject(text)
	if err == nil {
		return p, nil
	}
	standard, err := relaxed.Standard(text)
	if err != nil {
		return p, err
	}
	return parseStandardProject(standard)
}
