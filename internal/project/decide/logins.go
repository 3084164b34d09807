package decide

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/text/doc"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/bunconfig"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// keepLogins sees that no login is lost with Yarn's files. The lockfile's conversion copies what an install needs.
// Any other is carried over too, or else it is listed and its file stays.
func (m *Move) keepLogins() {
	m.Moved.Settings.UnknownToBun = slices.Clone(m.Moved.Settings.UnknownToBun)
	for _, login := range m.storedLogins() {
		variables, literal := partsOf(login)
		if len(variables) == 2 && login.IsToken {
			m.preferFirst(login, variables)
		}
		lost := slices.DeleteFunc(slices.Clone(variables), func(name string) bool { return m.hasVariable(login, name) })
		if len(lost) == 1 && login.IsToken && m.addToNpmrc(login, lost[0], len(variables) > 1) {
			lost = nil
		}
		if len(lost) == 0 && (literal == "" || m.hasSecret(literal)) {
			continue
		}
		if !slices.Contains(m.KeptSettings, login.File) {
			m.KeptSettings = append(m.KeptSettings, login.File)
		}
		if m.hasWarning(login) {
			continue
		}
		name := login.Key
		if len(lost) > 0 {
			name += " with " + strings.Join(lost, " or ")
		}
		m.Todos = append(m.Todos, finding.LoginNotCarried.With(name, cmp.Or(login.Registry, "the default registry")).At(login.Source))
	}
}

// storedLogins also has those in the other Yarn's file, which the clean-up removes too.
func (m *Move) storedLogins() []config.StoredLogin {
	other, file := model.Berry, ".yarnrc.yml"
	if m.before.Dialect == model.Berry {
		other, file = model.V1, ".yarnrc"
	}
	logins := m.Config.StoredLogins()
	if !m.has(file) {
		return logins
	}
	settings, err := config.Read(m.Root, config.Options{Dialect: other})
	if err != nil {
		return logins // no Yarn can read it either
	}
	return append(logins, slices.DeleteFunc(settings.StoredLogins(), func(l config.StoredLogin) bool { return l.File != file })...)
}

// hasWarning reports whether an install needs a login that Bun lacks. The warning of that is listed already.
func (m *Move) hasWarning(login config.StoredLogin) bool {
	return slices.ContainsFunc(m.Moved.Settings.UnknownToBun, func(gap model.Registry) bool {
		isWarned := gap.HasLogin && gap.EditIn == bunconfig.NoFile && gap.Gap != model.GapUnsharedLogin
		return isWarned && gap.Source == login.Source && m.isForTarget(&gap)
	})
}

func (m *Move) isForTarget(gap *model.Registry) bool {
	return len(gap.Bun) == 0 || slices.Contains(gap.Bun, string(m.Target))
}

// partsOf returns the variables that a login names, and the secret that it holds itself, if any.
func partsOf(login config.StoredLogin) (variables []string, literal string) {
	variables = variablesIn(login.Written)
	if !strings.Contains(login.Written, "${") {
		variables, literal = nil, login.Written
	} else if end := strings.LastIndex(login.Written, "${"); login.IsToken { // the last default may be a token
		_, literal, _ = strings.Cut(strings.TrimRight(login.Written[end:], "}"), "-")
	}
	// Berry refuses a variable that is not set, so projects give it a default that is no login.
	const placeholders = "none dummy unset placeholder fallback invalid missing empty undefined null default notset token x false"
	word := strings.NewReplacer("_", "", "-", "", `"`, "", "'", "").Replace(strings.ToLower(literal))
	if word == "" || len(variables) > 0 && slices.Contains(strings.Fields(placeholders), word) {
		literal = ""
	}
	return variables, literal
}

// variablesIn returns the names that a text has as $NAME or ${NAME}, in order.
func variablesIn(text string) (names []string) {
	for _, after := range strings.Split(text, "$")[1:] {
		after = strings.TrimPrefix(after, "{")
		const letters = "_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
		if name := after[:len(after)-len(strings.TrimLeft(after, letters))]; name != "" {
			names = append(names, name)
		}
	}
	return names
}

// registryEdits returns the records for which the lockfile's conversion will edit Bun's settings.
func (m *Move) registryEdits() (edits []*model.Registry) {
	for i := range m.Moved.Settings.UnknownToBun {
		gap := &m.Moved.Settings.UnknownToBun[i]
		if gap.EditIn != bunconfig.NoFile && m.isForTarget(gap) {
			edits = append(edits, gap)
		}
	}
	return edits
}

// preferFirst puts the A of a token ${A:-${B}} into bunfig.toml, whichever variable is set at present. If the variable
// there is not set, Bun 1.5 goes on to the token in .npmrc, which is then free for B.
func (m *Move) preferFirst(login config.StoredLogin, variables []string) {
	for _, edit := range m.registryEdits() {
		if m.Target.IsOld() || !isSameRegistry(edit.URL, login.Registry) || !slices.Contains(variables, edit.TokenVariable) {
			continue
		}
		entry := m.bunSetting("install", "registry")
		if edit.Scope != "" {
			entry = m.bunSetting("install", "scopes").First(edit.Scope + "|" + edit.Scope[1:])
		}
		if m.hasRoomFor(edit.URL) && !entry.Is(doc.Mapping) && !strings.Contains(entry.Text(), "@") {
			edit.EditIn, edit.TokenVariable = bunconfig.Bunfig, variables[0]
		}
	}
}

// tokenKey returns the key of .npmrc for a registry's token.
func tokenKey(registry string) string {
	return bunconfig.LoginPlace(&model.Registry{URL: registry}) + ":_authToken"
}

// hasRoomFor reports whether the project's .npmrc can take a token for a registry.
func (m *Move) hasRoomFor(registry string) bool {
	key := tokenKey(registry)
	isEdited := slices.ContainsFunc(m.Edits, func(e *model.Edit) bool { return e.File == npmrc && e.Path[0] == key })
	return !secret.IsConcealed(registry) && !isEdited && !strings.Contains(m.read(npmrc), key)
}

// isSameRegistry passes over the scheme, which a key of npmRegistries may lack.
func isSameRegistry(a, b string) bool {
	_, a, _ = strings.Cut(npmjs.OrDefault(a), ":")
	_, b, _ = strings.Cut(npmjs.OrDefault(b), ":")
	return a == b
}

// hasVariable reports whether Bun's settings have a variable of a login, or will have it.
func (m *Move) hasVariable(login config.StoredLogin, name string) bool {
	for _, edit := range m.registryEdits() {
		named := []string{edit.TokenVariable, edit.AuthVariable, edit.PasswordVariable, edit.EncodedPasswordVariable}
		if isSameRegistry(edit.URL, login.Registry) && slices.Contains(append(named, variablesIn(edit.Username)...), name) {
			return true
		}
	}
	_, place, _ := strings.Cut(npmjs.OrDefault(login.Registry), "//")
	host, _, _ := strings.Cut(place, "/")
	texts := []string{m.read(bunfig), m.read(npmrc)}
	for _, e := range m.Edits {
		if e.File == npmrc {
			texts = append(texts, e.Path[0]+e.Value)
		}
	}
	return slices.ContainsFunc(texts, func(text string) bool {
		return slices.Contains(variablesIn(text), name) && (strings.Contains(text, host) || secret.IsConcealed(login.Registry))
	})
}

// hasSecret reports whether a file that Bun reads has a secret too.
func (m *Move) hasSecret(text string) bool {
	home, _ := os.UserHomeDir()
	return slices.ContainsFunc([]string{
		filepath.Join(m.Root, npmrc), filepath.Join(m.Root, bunfig), filepath.Join(home, npmrc), filepath.Join(home, "."+bunfig),
	}, func(file string) bool {
		content, _ := textfile.ReadFileLenient(file, file, limit.Manifest)
		return strings.Contains(content, text)
	})
}

// addToNpmrc names a token's variable in .npmrc, and reports whether it could. That is right for the second variable
// of a login that bunfig.toml has, and for a registry that no install asks. To one that an install does ask, Bun would
// send a login that Yarn kept back.
func (m *Move) addToNpmrc(login config.StoredLogin, variable string, isFallback bool) bool {
	asksIt := func(route *config.Route) bool { return isSameRegistry(route.Committed().Shown, login.Registry) }
	isAsked := slices.ContainsFunc(m.Config.Routes, asksIt)
	if !m.hasRoomFor(login.Registry) || isFallback != (isAsked || login.Registry == "") || isFallback && m.Target.IsOld() {
		return false
	}
	for _, edit := range m.registryEdits() {
		if isSameRegistry(edit.URL, login.Registry) && edit.EditIn == bunconfig.Npmrc {
			return false
		}
	}
	reason := "Bun does not read Yarn's login for the registry " + npmjs.OrDefault(login.Registry)
	m.set(npmrc, []string{tokenKey(login.Registry)}, jsonio.Quote("${"+variable+"}"), reason)
	return true
}
