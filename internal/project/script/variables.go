package script

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// variable handles a variable that Yarn set and Bun does not. It reports whether to look inside it.
func (t *translator) variable(node *syntax.ParamExp) bool {
	if node.Param == nil {
		return true
	}
	name, start, end := node.Param.Value, offset(node.Pos()), offset(node.End())
	isPlain := t.text[start:end] == "$"+name || t.text[start:end] == "${"+name+"}"
	if node.Exp != nil && !t.onlyCallsYarn(name) && node.Exp.Word != nil && StartsWithYarn(t.readWord(node.Exp.Word).value) {
		t.leave(start, finding.IndirectCall, "a variable stands for yarn")
	}
	switch {
	case name == "PROJECT_CWD" && t.home.isBerry():
		return !t.projectFolder(start, end, isPlain)
	case name == "INIT_CWD" && isPlain && t.isScript() && !t.runsAtInstall[t.script()]:
		const reason = "Bun sets INIT_CWD only during an install"
		t.replace(model.UseShell, start, end, "${INIT_CWD:-$npm_config_local_prefix}", reason)
	case name == "INIT_CWD" && isPlain && !t.isScript() && !t.isFileOfInstall():
		t.leave(start, finding.VariableNotSet, name, "use $npm_config_local_prefix, which is where `bun run` started")
	case strings.HasPrefix(name, "npm_package_config_"):
		return !t.configValue(name, start, end, isPlain)
	case isPlain && t.manifestField(name) != "":
		t.replace(model.UseShell, start, end, `$(node -p "require('./package.json')`+t.manifestField(name)+`")`, "Bun does not set this variable")
	case name == "BERRY_BIN_FOLDER" || !t.home.isBerry() && isManifestVariable(name):
		t.leave(start, finding.VariableNotSet, name, "get the value in another way")
	}
	return true
}

// configValue replaces a variable for a value in "config" that Bun does not pass on, since it is no string. It reports
// whether it did.
func (t *translator) configValue(name string, start, end int, isPlain bool) bool {
	w := t.WorkspaceAt(t.at.Folder)
	if w == nil || t.home.isBerry() {
		return false
	}
	for _, field := range w.NonStrings {
		variable := "npm_package_" + strings.NewReplacer(".", "_", "-", "_").Replace(field)
		value, _ := w.Fields.Get(field)
		isNested := strings.HasPrefix(value, "{") || strings.HasPrefix(value, "[")
		switch {
		case name == variable && !isNested && isPlain && t.folder == w.Path && !needsQuotes(field):
			t.replace(model.UseShell, start, end, "$(bun pm pkg get "+field+")", "Bun passes on only the strings in \"config\"")
			return true
		case name == variable || isNested && strings.HasPrefix(name, variable+"_"):
			t.leave(start, finding.VariableNotSet, name, "make that value a string directly in \"config\"")
		}
	}
	return false
}

// manifestField returns JavaScript's path to the field that a variable of Yarn v1 has, or "" if that is not sure.
func (t *translator) manifestField(name string) string {
	w, field := t.WorkspaceAt(t.at.Folder), strings.TrimPrefix(name, "npm_package_")
	if w == nil || !t.isScript() || t.home.isBerry() || t.folder != w.Path || !isManifestVariable(name) {
		return ""
	}
	if !strings.Contains(field, "_") {
		return "." + field + " ?? ''"
	}
	inVariable := strings.NewReplacer("@", "_", "/", "_", "-", "_", ".", "_").Replace
	for group, declared := range map[string]model.Pairs{"dependencies": w.Dependencies, "devDependencies": w.DevDependencies} {
		for _, dependency := range declared {
			if field == group+"_"+inVariable(dependency.Name) && !needsQuotes(dependency.Name) {
				return "." + group + "['" + dependency.Name + "']"
			}
		}
	}
	return ""
}

// isManifestVariable reports whether a variable has a field of package.json that only Yarn v1 passes on.
func isManifestVariable(name string) bool {
	field, ok := strings.CutPrefix(name, "npm_package_")
	return ok && field != "name" && field != "version" && field != "json" && !strings.HasPrefix(field, "config_")
}

// projectFolder replaces $PROJECT_CWD, and reports whether it did.
func (t *translator) projectFolder(start, end int, isPlain bool) bool {
	const reason = "Bun does not set PROJECT_CWD"
	if _, isOwn := t.folderVariables["PROJECT_CWD"]; isOwn {
		return false
	}
	root, isKnown := t.pathTo(t.home.Root)
	switch {
	case !isKnown || !isPlain || !t.isScript():
		t.leave(start, finding.VariableNotSet, "PROJECT_CWD", "find the project's root in another way, such as a relative path")
		return false
	case root.is(".") && t.text[start+1] == '{':
		t.replace(model.UseShell, start, end, "${PWD}", reason)
	case root.is("."):
		t.replace(model.UseShell, start, end, "$PWD", reason)
	default:
		t.replace(model.UseShell, start, end, "$(cd "+t.spell([]word{root})+" && pwd)", reason)
	}
	return true
}

// assignments walks the variables that a statement sets, which last beyond it if it has no command.
func (t *translator) assignments(list []*syntax.Assign, areLasting bool) {
	for _, assignment := range list {
		t.expansions(assignment)
		if assignment.Name == nil {
			continue
		}
		name := assignment.Name.Value
		if assignment.Array != nil && len(assignment.Array.Elems) > 0 && assignment.Array.Elems[0].Value != nil {
			t.checkAssignment(name, t.readWord(assignment.Array.Elems[0].Value), offset(assignment.Pos()))
		}
		if assignment.Value == nil {
			continue
		}
		value := t.readWord(assignment.Value)
		if !t.callInValue(name, value) {
			t.checkAssignment(name, value, offset(assignment.Pos()))
		}
		t.setVariable(name, value.value)
		if !areLasting {
			continue
		}
		// A relative path, or a second value, may mean another folder by the time it is used.
		if _, isSet := t.folderVariables[name]; isSet || value.isFixed {
			t.folderVariables[name] = ""
		} else {
			t.folderVariables[name] = t.folderOf(value)
		}
	}
}

// callInValue translates a whole call that a variable holds until the text runs it, as in CMD="yarn build $1", and
// reports whether this is one. The shell only splits such a value, so it must stay plain words.
func (t *translator) callInValue(name string, value word) bool {
	v, fields := t.variables[name], strings.Fields(value.value)
	if v == nil || v.usesAsCommand == 0 || len(fields) < 2 || !isYarn(fields[0]) || t.callInVariable(spelled("$"+name)) != nil {
		return false
	}
	at, before := t.at, t.position
	defer func() { t.at, t.position = at, before }()
	if t.at.NoPOSIX = true; t.moves {
		t.moveTo("")
	}
	t.shellText([]word{value}, site{getsArguments: v.getsArguments})
	return true
}

func (t *translator) checkAssignment(name string, value word, at int) {
	switch {
	case t.isInOtherProject():
	case t.onlyCallsYarn(name): // its uses are translated, or listed
	case StartsWithYarn(value.value):
		t.leave(at, finding.IndirectCall, "the variable "+name+" holds a call of yarn")
	case isYarnSetting(name):
		t.leave(at, finding.VariableNotRead, name)
	case name == "NODE_OPTIONS" && strings.Contains(value.value, ".pnp."):
		t.leave(at, finding.CommandNamesYarnFile, name, "Plug'n'Play's loader", "remove that part")
	}
}

// dropSettings takes out the variables before a call of Yarn that have no job under Bun. It returns how many others
// there are.
func (t *translator) dropSettings(call *syntax.CallExpr, words []word) (others int) {
	for i, assignment := range call.Assigns {
		name := ""
		if assignment.Name != nil && assignment.Value != nil && t.readWord(assignment.Value).isFixed {
			name = assignment.Name.Value
		}
		setting, isYarns := strings.CutPrefix(name, "YARN_")
		isSpent := isYarns && (isHarmlessSetting(setting) || wordlist.Among(setting, "PRODUCTION ENABLE_IMMUTABLE_INSTALLS"))
		if !isSpent || t.yarnWords(words) == 0 || !t.yarnGoes() {
			others++
			continue
		}
		next := words[0].start
		if i+1 < len(call.Assigns) {
			next = offset(call.Assigns[i+1].Pos())
		}
		t.replace(model.UseSetting, offset(assignment.Pos()), next, "", "Bun does not read this variable")
	}
	return others
}

// isYarnSetting reports whether a variable is a setting of Yarn that changes what is installed, or from where.
func isYarnSetting(name string) bool {
	switch strings.ToUpper(name) {
	case "YARN_ENABLE_SCRIPTS", "YARN_IGNORE_SCRIPTS", "YARN_REGISTRY", "YARN_NPM_REGISTRY_SERVER",
		"YARN_NPM_AUTH_TOKEN", "YARN_NPM_AUTH_IDENT", "YARN_NPM_PUBLISH_REGISTRY", "YARN_RC_FILENAME", "YARN_LOCKFILE_FILENAME":
		return true
	}
	return false
}
