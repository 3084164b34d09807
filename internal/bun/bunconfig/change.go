package bunconfig

import (
	"maps"
	"slices"
	"strings"

	"yarn2bun/internal/base/addr"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/pkg/model"
)

// NoFile is the EditIn of a gap that no edit closes.
const NoFile = "none"

// Address returns a registry's address as it is written into Bun's settings.
func Address(r *model.Registry) string {
	if wholeVariable(r.URL) != "" {
		return r.URL
	}
	return addr.Escape(npmjs.OrDefault(r.URL)) + "/"
}

// wholeVariable returns NAME for ${NAME}, and else "".
func wholeVariable(text string) string {
	name, isReference := strings.CutPrefix(text, "${")
	if !isReference || strings.IndexByte(name, '}') != len(name)-1 {
		return ""
	}
	return strings.TrimSuffix(name, "}")
}

func reference(name string) string {
	if name == "" {
		return ""
	}
	return "${" + name + "}"
}

// BunfigFields returns a registry as the fields of a table in bunfig.toml, the address first.
// It reports false if that file cannot express it, since a variable there must be a whole value.
func BunfigFields(r *model.Registry) (fields model.Pairs, ok bool) {
	ok = r.AuthVariable == "" && r.EncodedPasswordVariable == ""
	add := func(name, template string) {
		if variable := wholeVariable(template); variable != "" && !strings.HasSuffix(variable, "?") {
			template = "$" + variable
		}
		if template != "" {
			fields = append(fields, model.Pair{Name: name, Value: template})
		}
		ok = ok && !secret.IsConcealed(template)
	}
	add("url", Address(r))
	add("token", reference(r.TokenVariable))
	add("username", r.Username)
	add("password", reference(r.PasswordVariable))
	return fields, ok
}

// NpmrcLines returns a registry as keys and values of .npmrc. It reports false if that file cannot express it.
func NpmrcLines(r *model.Registry) (lines model.Pairs, ok bool) {
	if !r.OnlyLogin {
		lines = append(lines, model.Pair{Name: RegistryKey(r.Scope), Value: Address(r)})
	}
	place := LoginPlace(r)
	for _, option := range (model.Pairs{
		{Name: "_authToken", Value: reference(r.TokenVariable)},
		{Name: "_auth", Value: reference(r.AuthVariable)},
		{Name: "username", Value: r.Username},
		{Name: "_password", Value: reference(r.EncodedPasswordVariable)},
	}) {
		if option.Value != "" {
			lines = append(lines, model.Pair{Name: place + ":" + option.Name, Value: option.Value})
		}
	}
	isLoginPlaced := place != "" || r.Login() == model.LoginVariables{}
	return lines, isLoginPlaced && r.PasswordVariable == "" && !strings.Contains(r.URL, secret.Mask)
}

// LoginPlace returns the "//host/path/" under which .npmrc has a registry's login. Bun replaces no variable in a key,
// so the place ends before the first, and is "" if the host has one.
func LoginPlace(r *model.Registry) string {
	known, _, _ := strings.Cut(Address(r), "$")
	known, _, _ = strings.Cut(known, secret.Mask)
	_, place, _ := strings.Cut(known, "//")
	if end := strings.LastIndexByte(place, '/'); end > 0 {
		return "//" + place[:end+1]
	}
	return ""
}

// edited returns the settings after the edit that a record asks for, and false if that edit cannot be made.
// No edit replaces a login, or a table that may hold one.
func (s *Settings) edited(r *model.Registry) (*Settings, bool) {
	after := *s
	if r.EditIn == Npmrc {
		lines, ok := NpmrcLines(r)
		after.project.npmrc = slices.Clone(s.project.npmrc)
		for _, line := range lines {
			isReplaced := func(old npmrc.Line) bool {
				return old.Key == line.Name && (old.Key != RegistryKey(r.Scope) || strings.Contains(old.Value, "@"))
			}
			ok = ok && !slices.ContainsFunc(s.project.npmrc, isReplaced)
			after.project.npmrc = append(after.project.npmrc, npmrc.Line{Key: line.Name, Value: line.Value, Raw: line.Value})
		}
		return &after, ok
	}
	fields, ok := BunfigFields(r)
	field := func(name string) string {
		text, _ := fields.Get(name)
		return text
	}
	old := s.project.bunfig.registries[r.Scope]
	registries := map[string]entry{}
	maps.Copy(registries, s.project.bunfig.registries)
	registries[r.Scope] = entry{
		url: field("url"), token: field("token"), username: field("username"), password: field("password"), isTable: len(fields) > 1,
	}
	after.project.bunfig.registries = registries
	return &after, ok && !old.isTable && !strings.Contains(old.url, "@")
}
