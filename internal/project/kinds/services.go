package kinds

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// inOrder returns, for each node that a selector leads to, the first that another leads to from it.
func inOrder(node *doc.Node, each, first string) (found []*doc.Node) {
	for _, step := range node.Select(each) {
		if command := step.First(first); command != nil {
			found = append(found, command)
		}
	}
	return found
}

func inJobOrFile(job *doc.Node, selector string) []*doc.Node {
	return append(job.Select(selector), rootOf(job).Select(selector)...)
}

func appRootOf(application *doc.Node) string { return application.Get("appRoot").Text() }

// inTauriApp is where Tauri runs its commands: in the package around src-tauri.
func inTauriApp(f *scan.File, _ string) string { return f.Owner.Package }

func readNetlifyVariables(f *scan.File, base string) {
	base = path.Join(base, f.Doc.Root().Get("build", "base").Text())
	if p := f.Repo.OwnerOfFolder(base).Project; p != nil && !p.IsMoved || !governs(f, base) {
		return
	}
	Obsolete{At: "build/environment/* context/*/environment/*", With: "NETLIFY_USE_YARN YARN_FLAGS", Reason: namesYarn}.Apply(f, base)
	for _, version := range f.Doc.Root().Select("build/environment/YARN_VERSION context/*/environment/YARN_VERSION") {
		if version.Parent.Get("BUN_VERSION") == nil {
			f.Edit(model.UseSetting, namesYarn, version.Rename("BUN_VERSION"), version.Set(f.BunVersion))
		}
	}
}

// readVercelCorepack lists the variable, which the project needs if nothing else gives Vercel its Berry.
func readVercelCorepack(f *scan.File, base string) {
	if variable := f.Doc.Root().First("**/ENABLE_EXPERIMENTAL_COREPACK"); variable != nil && governs(f, base) {
		f.Leave(variable.KeyStart(), finding.VercelCorepack.With())
	} else if p := f.Project; p != nil && needsCorepack(p) {
		f.Leave(0, finding.VercelCorepack.With())
	}
}

func needsCorepack(p *scan.Project) bool {
	return p.Dialect == model.Berry && p.Setting("yarnPath") == "" && p.Manifest.Get("packageManager") != nil
}

// processes returns the commands of a Procfile.
func processes(text string) (commands []span.String) {
	for start, line := range span.EachLine(text) {
		name, command, ok := strings.Cut(strings.TrimRight(line, " \t\r\n"), ":")
		if ok && !strings.ContainsAny(name, "# ") {
			start += len(name) + len(":")
			commands = append(commands, span.Plain(text, start+len(span.Indent(command)), start+len(command)))
		}
	}
	return commands
}

// readProcfile lists Heroku, unless it builds an image there, or app.json is the better place for the item.
func readProcfile(f *scan.File, base string) {
	settings, _ := f.Repo.Read(path.Join(base, "app.json"))
	isElsewhere := doc.ParseJSON(settings).Get("buildpacks") != nil || f.Repo.Has(path.Join(base, "heroku.yml"))
	if path.Base(f.Path) == "Procfile" && f.Project != nil && f.Project.Root == base && !isElsewhere {
		f.Leave(0, finding.Heroku.With())
	}
}

func listHerokuScripts(f *scan.File) {
	if script := f.Doc.Root().First("scripts/heroku-*"); script != nil {
		f.Leave(script.KeyStart(), finding.Heroku.With())
	}
}

// gems are those that run the package manager. From a version on, they choose Bun if they find its lockfile.
var gems = []struct{ name, choosesFrom string }{
	{"webpacker", ""}, {"shakapacker", "8.0.0"}, {"cssbundling-rails", "1.3.0"}, {"jsbundling-rails", "1.2.0"}, {"vite_ruby", "3.6.0"},
}

func readGems(f *scan.File, base string) {
	if p := f.ProjectAt(base); p == nil || p.Root != base {
		return
	}
	for start, line := range span.EachLine(f.Text) {
		name, version, _ := strings.Cut(strings.TrimRight(line, ")\r\n"), " (")
		for _, gem := range gems {
			switch {
			case name != "    "+gem.name:
			case gem.choosesFrom == "":
				f.Leave(start, finding.GemRunsYarn.With(gem.name+" "+version, "move to jsbundling-rails or to Shakapacker 8"))
			case semver.ParseRange("<" + gem.choosesFrom + "-0").Spans(semver.ParseLoose(version)):
				f.Leave(start, finding.GemRunsYarn.With(gem.name+" "+version, "update it to "+gem.choosesFrom+" or later"))
			default:
				f.Graph.Add(reach.Key{Name: scan.Rails}, reach.Run{Facts: reach.NeedsBun | reach.Installs})
			}
		}
	}
}

// readDependabot changes the ecosystem of the updates that are for moved projects. Dependabot calls Yarn's "npm".
func readDependabot(f *scan.File, _ string) {
	for _, update := range f.Doc.Root().Select("updates/*") {
		ecosystem := update.Get("package-ecosystem")
		if !wordlist.Among(ecosystem.Text(), "npm yarn") {
			continue
		}
		switch m := matchDirectories(f, update.Select("directory directories/*")); {
		case m.IsMoved && m.Stays:
			f.Leave(ecosystem.Start(), finding.DependabotShared.With())
		case m.IsMoved:
			f.Edit(model.UseSetting, "Dependabot updates bun.lock only for the ecosystem bun", ecosystem.Set("bun"))
			f.Leave(ecosystem.Start(), finding.DependabotSecurity.With())
		}
	}
}

func matchDirectories(f *scan.File, patterns []*doc.Node) (m scan.Match) {
	for _, text := range patterns {
		pattern := glob.Parse(text.Text())
		for _, file := range f.Repo.Files {
			if folder := path.Dir(file); path.Base(file) == "package.json" && pattern.Matches(folder) {
				hasLockfile := f.Repo.Has(path.Join(folder, scan.YarnLock)) || f.Repo.Has(path.Join(folder, "package-lock.json"))
				isMoved := f.Scripts.WorkspaceAt(folder) != nil
				m.IsMoved, m.Stays = m.IsMoved || isMoved, m.Stays || !isMoved && hasLockfile
			}
		}
	}
	return m
}

// readRenovate reads JSON, and the JSON5 that is also YAML. In any other, it finds only the lists of managers.
func readRenovate(f *scan.File, base string) {
	if d, err := inEither.read(f.Text); err == nil && d.Root().Is(doc.Mapping) && isWhole(d) {
		f.Doc = d
		addManager(f, d.Root(), base)
		return
	}
	for _, at := range managerList().FindAllStringSubmatchIndex(f.Text, -1) {
		list, quote := f.Text[at[0]:at[1]], f.Text[at[2]:at[3]]
		if !strings.Contains(list, quote+"bun"+quote) && len(f.ProjectsUnder(path.Dir(base))) > 0 {
			added := span.Change{Start: at[2], End: at[2], Text: quote + "bun" + quote + ", "}
			f.Edit(model.UseSetting, renovatesManager, f.Doc.Root().Change(added))
		}
	}
}

const renovatesManager = "Renovate keeps bun.lock through its manager bun"

// managerList matches a list that has "npm". Its group is the quote before that name.
var managerList = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?:enabled|match)Managers["']?\s*:\s*\[[^\]]*?(["'])npm["'][^\]]*\]`)
})

// isWhole reports false if YAML has taken a comment of JSON5 for a part of a key or a value.
func isWhole(d *doc.Document) bool {
	return !slices.ContainsFunc(d.Root().Select("**"), func(n *doc.Node) bool {
		return wordlist.AnyIn(n.Key, "// /*") && d.Text[n.KeyStart()] != '"' || strings.HasPrefix(n.Raw(), "/")
	})
}

func readRenovateField(f *scan.File, base string) { addManager(f, f.Doc.Root().Get("renovate"), base) }

func addManager(f *scan.File, settings *doc.Node, base string) {
	if len(f.ProjectsUnder(path.Dir(base))) == 0 {
		return
	}
	for _, managers := range settings.Select("enabledManagers packageRules/*/matchManagers") {
		has := func(name string) int {
			return slices.IndexFunc(managers.Children(), func(n *doc.Node) bool { return n.Text() == name })
		}
		if has("npm") >= 0 && has("bun") < 0 {
			f.Edit(model.UseSetting, renovatesManager, managers.Insert(has("npm"), doc.Text("bun")))
		}
	}
	if own := settings.Get("npm"); own != nil && settings.Get("bun") == nil && !f.StaysOnYarn(".") {
		f.Edit(model.UseSetting, renovatesManager, own.Rename("bun"))
	}
	if !f.StaysOnYarn(".") {
		options := settings.Select("postUpdateOptions/* constraints/yarn")
		options = slices.DeleteFunc(options, func(n *doc.Node) bool { return !strings.HasPrefix(cmp.Or(n.Key, n.Text()), "yarn") })
		f.Edit(model.UseSetting, "it is only for Yarn", doc.Prune(options...))
	}
}

// readDevContainer has the first command that needs Bun install it, unless a feature or a Dockerfile provides it.
func readDevContainer(f *scan.File, base string) {
	root := f.Doc.Root()
	const phases = "onCreateCommand|updateContentCommand|postCreateCommand|postStartCommand|postAttachCommand"
	commands := Commands{Form: ShellOrWords, Folder: "../workspaceFolder ../../workspaceFolder"}
	var shells []*scan.Shell
	var machine reach.Machine
	for _, phase := range root.Select(phases) {
		nodes := []*doc.Node{phase}
		if phase.Is(doc.Mapping) {
			nodes = phase.Members()
		}
		for _, node := range nodes {
			for _, shell := range commands.read(f, node, f.Place(commands.folderOf(f, node, base))) {
				shells, machine = append(shells, shell), append(machine, shell.Run)
				shell.Report()
			}
		}
	}
	f.Later(func() {
		first := f.Graph.FirstNeed(machine)
		hasBun := slices.ContainsFunc(root.Select("features/* image"), func(n *doc.Node) bool {
			return wordlist.Shares(n.Key+" "+n.Text(), "bun")
		})
		install := "npm install -g bun@" + f.BunVersion
		switch {
		case first < 0 || hasBun:
		case shells[first].Node.Parent == root:
			Jobs{}.addBefore(f, shells[first], []string{install})
		case root.Get("onCreateCommand") == nil:
			first := doc.Text(install).Named("onCreateCommand")
			f.Edit(model.UseSetting, "the container calls Bun", root.Insert(root.First(phases).Index(), first))
		default:
			f.Leave(shells[first].Node.Start(), finding.NoBun.With("run `"+install+"` first"))
		}
	})
}

// readPermissions translates the commands that an agent may run, such as "Bash(yarn test:*)".
func readPermissions(f *scan.File, base string) {
	for _, node := range f.Doc.Root().Select("permissions/*/*") {
		command, isCommand := strings.CutPrefix(strings.TrimSuffix(node.Text(), ")"), "Bash(")
		command = strings.TrimRight(command, ":* ")
		at := f.Place(base)
		if at.IsDocument = true; isCommand && command != "yarn" {
			if shell := f.ReadPart(node, len("Bash("), len("Bash("+command), at); len(shell.Problems) == 0 {
				shell.Commands = nil
				shell.Report()
			}
		}
	}
	Commands{At: "hooks/*/*/hooks/*/command"}.Apply(f, base)
}
