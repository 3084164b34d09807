package scan

import (
	"maps"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/residue"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// The variables for the folder of Bun's cache, and of Yarn's.
const (
	CacheVariable      = "BUN_INSTALL_CACHE_DIR"
	yarnsCacheVariable = "YARN_CACHE_FOLDER"
)

// Variable says what becomes of an environment variable of Yarn. Its zero value is for any other variable.
type Variable struct {
	// IsObsolete means that it can go, once nothing on its machine calls Yarn.
	IsObsolete bool
	// NewName is Bun's name for it.
	NewName string
	// Item is set if Bun would behave otherwise without it.
	Item *finding.Item
}

// Variable looks at a variable that the file sets. It is for work that waits for the Graph.
func (f *File) Variable(name, value string) Variable {
	setting, isYarns := strings.CutPrefix(strings.ToUpper(name), "YARN_")
	isOff := value == "false" || value == "0"
	advise := func(advice string) Variable { return Variable{Item: new(finding.MachineVariable.With(name, advice))} }
	switch {
	case !isYarns:
		return Variable{}
	case setting == "ENABLE_SCRIPTS" && isOff, setting == "IGNORE_SCRIPTS" && !isOff:
		if f.hasFlagOnEachInstall() && !f.isRead(name) {
			return Variable{IsObsolete: true}
		}
		return advise("give `bun install` the flag --ignore-scripts")
	case setting == "PRODUCTION" && !isOff:
		return advise("give `bun install` the flag --production")
	case setting == "NPM_AUTH_TOKEN" || setting == "AUTH_TOKEN":
		return advise("name it NPM_CONFIG_TOKEN, or use it in .npmrc")
	case setting == "NPM_REGISTRY_SERVER" || setting == "REGISTRY":
		return advise("name it NPM_CONFIG_REGISTRY")
	case f.isRead(name):
		return Variable{}
	case setting == "CACHE_FOLDER":
		return Variable{NewName: CacheVariable}
	}
	return Variable{IsObsolete: residue.IsHarmlessVariable(name) || wordlist.Among(setting, "ENABLE_SCRIPTS IGNORE_SCRIPTS PRODUCTION")}
}

// turnsScriptsOff reports whether some variables do to each moved project just what --ignore-scripts does.
// Berry's variable does not stop the scripts of a workspace, or of a package with `built: true`.
func (f *File) turnsScriptsOff(variables map[string]string) bool {
	isOffInBerry := wordlist.Among(variables["YARN_ENABLE_SCRIPTS"], "false 0")
	isOffInClassic := wordlist.Among(variables["YARN_IGNORE_SCRIPTS"], "true 1")
	return (isOffInBerry || isOffInClassic) && !slices.ContainsFunc(f.Projects, func(p *Project) bool {
		if p.Dialect != model.Berry {
			return !isOffInClassic
		}
		hasScript := slices.ContainsFunc(p.Workspaces, func(w *script.Workspace) bool {
			return f.HasScript(w.Path, "preinstall") || f.HasScript(w.Path, "install") || f.HasScript(w.Path, "postinstall")
		})
		return !isOffInBerry || hasScript || p.Manifest.First("dependenciesMeta/*/built") != nil
	})
}

func (f *File) noteInstalls(s *Shell) {
	installs := len(slices.DeleteFunc(slices.Clone(s.Commands), func(c script.Command) bool { return !c.Installs }))
	if s.At.IgnoresScripts && strings.Count(s.Apply(s.Text), "--ignore-scripts") >= installs {
		f.withoutScripts = f.withoutScripts.And(s.Run)
	} else if installs > 0 {
		f.installsWithScripts = true
	}
}

// hasFlagOnEachInstall reports whether the file installs, and does so only in texts of its own that got --ignore-scripts.
func (f *File) hasFlagOnEachInstall() bool {
	elsewhere := f.Graph.Of(reach.Run{Calls: f.withoutScripts.Calls})
	return f.withoutScripts.Facts.Has(reach.Installs) && !f.installsWithScripts && !elsewhere.Has(reach.Installs)
}

// isRead reports whether the file reads a variable, other than to install that version of Yarn.
func (f *File) isRead(name string) bool {
	for _, before := range []string{"$", "${", "env.", "$("} {
		if f.Count(before+name) > f.Count("yarn@"+before+name) {
			return true
		}
	}
	return false
}

// MoveVariables sees to a mapping of variables. keepsYarn means that a machine that gets them still calls Yarn.
func (f *File) MoveVariables(variables *doc.Node, keepsYarn bool) {
	var obsolete []*doc.Node
	for _, member := range variables.Members() {
		switch v := f.Variable(member.Key, member.Value()); {
		case v.Item != nil:
			f.Leave(member.KeyStart(), *v.Item)
		case keepsYarn:
		case member.Key == yarnsCacheVariable && f.isRead(member.Key) && f.Count(member.Key+":") == 1:
			f.Edit(model.UseCI, "", append(f.renameReferences(), member.Rename(CacheVariable))...)
		case v.NewName != "":
			f.Edit(model.UseCI, "", member.Rename(v.NewName))
		case v.IsObsolete:
			obsolete = append(obsolete, member)
		}
	}
	f.Edit(model.UseCI, "only Yarn reads this variable", doc.Prune(obsolete...))
}

// renameReferences has each string of Doc read Bun's variable for the cache.
func (f *File) renameReferences() (edits []doc.Edit) {
	f.Doc.Root().Walk(func(n *doc.Node) {
		for at := range len(n.Value()) {
			if strings.HasPrefix(n.Value()[at:], yarnsCacheVariable) && n.Resolved() == n {
				edits = append(edits, n.Change(span.Change{Start: at, End: at + len(yarnsCacheVariable), Text: CacheVariable}))
			}
		}
	})
	return edits
}

// Environment returns the variables of some mappings, or lists of NAME=VALUE, of which the last counts most.
// A value that is computed is left out.
func Environment(start map[string]string, sets ...*doc.Node) map[string]string {
	variables := map[string]string{}
	maps.Copy(variables, start)
	for _, set := range sets {
		for _, member := range set.Children() {
			name, value := member.Key, member.Value()
			if set.Is(doc.Sequence) {
				name, value, _ = strings.Cut(value, "=")
			}
			if variables[name] = value; strings.Contains(value, "$") || !member.Is(doc.Scalar) {
				delete(variables, name)
			}
		}
	}
	return variables
}
