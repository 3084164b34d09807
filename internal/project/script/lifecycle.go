package script

import (
	"maps"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// ranAtInstall reports whether Yarn's install ran a script, and Bun's does too.
func (p *Project) ranAtInstall(w *Workspace, script string) bool {
	if script == "prepare" {
		return p.isRoot(w) && !p.isBerry()
	}
	if p.becomesPrepare(w, script) {
		return true
	}
	return script == "preinstall" || script == "install" || script == "postinstall"
}

// becomesPrepare reports whether a script is a `prepublish` that only Yarn v1's install ran. Bun's runs `prepare`.
func (p *Project) becomesPrepare(w *Workspace, script string) bool {
	hasOtherUse := !w.IsPrivate || w.hasScript("publish") || w.hasScript("prepare")
	return script == "prepublish" && w.hasScript(script) && p.isRoot(w) && !p.isBerry() && !hasOtherUse
}

// onlyBunRunsAtInstall reports whether Bun's install runs a script that Yarn's did not.
func (p *Project) onlyBunRunsAtInstall(w *Workspace, script string) bool {
	isAroundPrepare := script == "preprepare" || script == "postprepare"
	return script == "prepare" && !p.ranAtInstall(w, script) || isAroundPrepare && p.isRoot(w)
}

// isBunInstall is a command that succeeds only in a script that `bun install` runs. Every other way to run `prepare`
// sets npm_command, has another user agent, or, as `bun run --filter` does, leaves INIT_CWD unset.
const isBunInstall = `test "$npm_command${INIT_CWD:+${npm_config_user_agent%%/*}}" = bun`

// isProductionInstall is a command that succeeds in a script of `NODE_ENV=production bun install`, and not in one that
// `bun run` or a command that publishes runs.
const isProductionInstall = `test "$NODE_ENV$npm_command" = production`

// skipAtInstall keeps a script out of the installs that did not run it. It is not renamed, since publishing must
// still find it.
func (t *translator) skipAtInstall(file *syntax.File) {
	w := t.WorkspaceAt(t.at.Folder)
	if w == nil || len(file.Stmts) == 0 || t.result.IsEmpty || t.text == "true" {
		return
	}
	test, reason := isBunInstall, "Bun's install runs this script, and Yarn's did not"
	switch {
	case strings.Contains(t.text, `test "$npm_command$`) || strings.Contains(t.text, isProductionInstall):
		return
	case t.at.IsSkippedInProduction && t.at.Script == "prepare":
		test, reason = isProductionInstall, "Bun's production install runs this script, and Yarn's did not"
	case !t.home.onlyBunRunsAtInstall(w, t.at.Script):
		return
	}
	guard := test + " && exit; "
	if _, isSimple := file.Stmts[0].Cmd.(*syntax.CallExpr); isSimple && len(file.Stmts) == 1 && !t.hasList() {
		guard = test + " || "
	}
	// It comes before any other change at the start.
	change := Change{Change: span.Change{Text: guard}, Kind: model.UseShell, Reason: reason}
	t.result.Changes = slices.Insert(t.result.Changes, 0, change)
}

// hasList reports whether a change turns one command into several.
func (t *translator) hasList() bool {
	return slices.ContainsFunc(t.result.Changes, func(c Change) bool { return strings.ContainsAny(c.Text, "&;") })
}

// hookOf returns the script that Bun runs a script before or after, if the workspace has it.
func hookOf(w *Workspace, script string) (string, bool) {
	for _, prefix := range []string{"pre", "post"} {
		if main, ok := strings.CutPrefix(script, prefix); ok && w.scriptText(main) != "" {
			return main, true
		}
	}
	return "", false
}

// isLifecycle reports whether installing, packing, publishing or versioning looks for a script by this name.
func isLifecycle(script string) bool {
	switch script {
	case "preinstall", "postinstall", "prepare", "preprepare", "postprepare", "prepack", "postpack", "prepublish",
		"prepublishOnly", "postpublish", "preversion", "postversion":
		return true
	}
	return false
}

// NewName returns the name that a script has under Bun. Bun runs preX and postX around X, and Berry does not,
// so these become pre-X and post-X. A private root's `prepublish` may become `prepare`.
func (r *Repository) NewName(w *Workspace, script string) string {
	if !r.isWorkspace(w) {
		return script
	}
	return r.ProjectAround(w.Path).newName(w, script)
}

func (p *Project) newName(w *Workspace, script string) string {
	if p.becomesPrepare(w, script) {
		return "prepare"
	}
	main, isHook := hookOf(w, script)
	if !isHook || !p.isBerry() || isLifecycle(script) || !w.hasScript(script) {
		return script
	}
	name := strings.TrimSuffix(script, main) + "-" + main
	for w.hasScript(name) {
		name = strings.Replace(name, "-", "--", 1)
	}
	return name
}

// RenamedScripts returns the names, in order and without repeats, that NewName changes in any workspace.
func (r *Repository) RenamedScripts() []string {
	var names []string
	for _, p := range r.Projects {
		names = slices.AppendSeq(names, maps.Keys(p.names().renamed))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func refuseRenamed(script string) *refusal { return refuse(finding.RenamedScript, script) }

// LifecycleProblem returns what differs under Bun because of a script's name, and cannot be mended.
func (r *Repository) LifecycleProblem(w *Workspace, script string) (Problem, bool) {
	p := r.ProjectAround(w.Path)
	main, isHook := hookOf(w, script)
	switch {
	case p == nil || p.becomesPrepare(w, script):
	case script == "prepublish" && p.isRoot(w) && !p.isBerry():
		const what = "Yarn's install ran `prepublish`, and Bun's does not"
		return Problem{Item: finding.ScriptDiffers.With(what, "if the install should run it, call it from `prepare`")}, true
	case p.isBerry() && isHook && isLifecycle(script) && main != "install" && main != "prepare":
		what := "`bun run " + main + "` also runs `" + script + "`, which Berry did not"
		return Problem{Item: finding.ScriptDiffers.With(what, "rename `"+main+"` if that matters")}, true
	}
	return Problem{}, false
}
