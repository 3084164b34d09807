package github

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/npm/npmjs"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/reach"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// An action is what a well-known action does with Yarn. Its lists of inputs are selectors.
type action struct {
	name string
	// commands are run by a shell if hasShell is set. separators, if any, stand between several in one input.
	commands, separators string
	hasShell             bool
	// paths are files or globs, keys are those of a cache, folders are cached, and manager names the package manager.
	paths, keys, folders, manager string
	// choosesByLockfile means that it will now install, or run scripts, with Bun.
	choosesByLockfile bool
	// needsYarn means that it does not know Bun.
	needsYarn bool
	// unless is an input with which it builds nothing.
	unless string
}

const (
	cypressAction = "cypress-io/github-action"
	yarnAction    = "borales/actions-yarn"
)

var actions = []action{
	{name: "actions/cache actions/cache/restore actions/cache/save buildjet/cache", keys: "key|restore-keys", folders: "path"},
	{name: "actions/checkout", paths: "sparse-checkout"},
	{name: "actions/upload-artifact", paths: "path"},
	{name: "dorny/paths-filter", paths: "filters"},
	{name: "tj-actions/changed-files", paths: "files|files_ignore|files_yaml"},
	{
		name:  "stefanzweifel/git-auto-commit-action endbug/add-and-commit peter-evans/create-pull-request",
		paths: "file_pattern|add|add-paths",
	},
	{name: cypressAction, commands: "build|start|start-windows|command|install-command|command-prefix", separators: ",\n"},
	{name: "berniwittmann/background-server-action", commands: "build|start|start-windows|command|command-windows", separators: ",\n"},
	{name: "changesets/action", commands: "publish|version|publish-script|version-script"},
	{name: "coactions/setup-xvfb gabrielbb/xvfb-action", commands: "run", separators: "\n"},
	{name: "paambaati/codeclimate-action", commands: "coverageCommand"},
	{name: "nick-fields/retry nick-invision/retry", commands: "command|on_retry_command|new_command_on_retry", hasShell: true},
	{name: "wandalen/wretry.action metamask/action-retry-command", commands: "command", hasShell: true},
	{name: "reactivecircus/android-emulator-runner", commands: "script|pre-emulator-launch-script", hasShell: true, separators: "\n"},
	{name: "codspeedhq/action", commands: "run", hasShell: true},
	{name: "preactjs/compressed-size-action", commands: "install-script", choosesByLockfile: true},
	{
		name: "cloudflare/wrangler-action", commands: "preCommands|postCommands", hasShell: true, separators: "\n",
		manager: "packageManager", choosesByLockfile: true,
	},
	{name: "tauri-apps/tauri-action", commands: "tauriScript", choosesByLockfile: true},
	{name: "chromaui/action", choosesByLockfile: true},
	{name: "expo/expo-github-action", manager: "packager"},
	{name: "withastro/action", manager: "package-manager"},
	{name: "artiomtr/jest-coverage-report-action", commands: "test-script", manager: "package-manager"},
	{name: "andresz1/size-limit-action bahmutov/npm-install", needsYarn: true},
	{name: "metamask/action-checkout-and-setup the-guild-org/shared-config/setup", needsYarn: true},
	{name: "threeal/setup-yarn-action mskelton/setup-yarn", needsYarn: true},
	{name: "azure/static-web-apps-deploy", needsYarn: true, unless: "skip_app_build"},
	{name: yarnAction},
}

func actionNamed(name string) action {
	if i := slices.IndexFunc(actions, func(a action) bool { return wordlist.Among(name, a.name) }); i >= 0 {
		return actions[i]
	}
	return action{}
}

func (a action) runsYarn(with *doc.Node) bool {
	return a.needsYarn && with.First(a.unless).Value() != "true"
}

// readAction finds what a step that uses an action runs. written is the action's name as the file has it.
func (j *job) readAction(s *step, written string) {
	with, known := s.node.Get("with"), actionNamed(s.action)
	directory := with.First("working-directory|workingDirectory|cwd|dir|projectPath").Text()
	isMoved := j.ProjectAt(cmp.Or(j.folderOf(directory), j.base)) != nil
	switch {
	case s.action == setupBun:
		s.run.ProvidesBun = true
	case s.action == "jdx/mise-action" && with.Get("install_args") == nil && with.Get("install").Value() != "false":
		s.run.ProvidesBun = slices.ContainsFunc([]string{"mise.toml", ".mise.toml", ".config/mise.toml", ".tool-versions"}, j.Repo.Has)
	case s.action == "asdf-vm/actions/install":
		s.run.ProvidesBun = j.Repo.Has(".tool-versions")
	case strings.HasPrefix(written, "./"):
		for _, name := range []string{"action.yml", "action.yaml"} {
			s.run.Calls = append(s.run.Calls, reach.Key{File: path.Join(j.folderOf(written), name), Name: asAction})
		}
	case s.action == yarnAction:
		s.run = j.yarnActionCall(s, directory).Run
	case known.runsYarn(with):
		s.run.Facts |= reach.KeepsYarn | reach.Installs
	case isMoved && (known.choosesByLockfile || with.First(known.manager).Text() == "yarn"):
		s.run.Facts |= reach.NeedsBun
	case isMoved && s.action == cypressAction && with.Get("install").Value() != "false":
		s.run.Facts |= reach.NeedsBun | reach.Installs
	}
	inputs := with.Select(known.commands)
	if known.name == "" { // an input with such a name and such a value is hardly anything but a command
		inputs = slices.DeleteFunc(with.Select("run|script|cmd|*command|*Command|*-cmd"), func(n *doc.Node) bool {
			return !script.StartsWithYarn(n.Text()) || s.action == "actions/github-script" || strings.Contains(s.action, "ssh")
		})
	}
	for _, input := range inputs {
		value := input.Text()
		for start := 0; start < len(value); {
			end := len(value)
			if n := strings.IndexAny(value[start:], known.separators); n >= 0 {
				end = start + n
			}
			j.readCommand(s, input, start, end, directory, known.hasShell)
			start = end + 1
		}
	}
}

func (j *job) yarnActionCall(s *step, directory string) *scan.Shell {
	return j.ReadText(strings.TrimSpace("yarn "+s.node.Get("with", "cmd").Text()), j.PlaceInCI(j.folderOf(directory)))
}

// rewriteAction reports what the action of a step needs, beyond its commands.
func (j *job) rewriteAction(s *step, keepsYarn bool) {
	with, known := s.node.Get("with"), actionNamed(s.action)
	for _, node := range with.Select(known.paths) {
		j.RenameFiles(model.UseCI, node, j.base)
		j.reported[node] = true
	}
	for _, node := range with.Select(known.keys) {
		j.RenameCacheKeys(node, j.base)
		j.reported[node] = true
	}
	if folders := with.First(known.folders); !keepsYarn {
		j.MoveCachedFolders(folders, j.base, "~/"+scan.BunCache)
	}
	if manager := with.First(known.manager); manager.Text() == "yarn" && s.run.Facts.Has(reach.NeedsBun) {
		j.Edit(model.UseCI, "it names Yarn as the package manager", manager.Set("bun"))
	}
	switch {
	case s.action == "actions/setup-node":
		j.dropNodeCache(with)
		j.keepRegistry(s)
	case s.action == cypressAction && s.run.Facts.Has(reach.Installs) && with.Get("install-command") == nil:
		j.installForCypress(s)
	case s.action == yarnAction:
		j.replaceYarnAction(s)
	case known.runsYarn(with) || strings.Contains(s.action, "yarn") && !strings.HasPrefix(s.action, "./"):
		j.Leave(s.node.Get("uses").Start(), finding.ActionNeedsYarn.With(s.action))
	}
}

// dropNodeCache removes "cache: yarn", with which actions/setup-node fails once yarn.lock is gone. It has none for Bun.
func (j *job) dropNodeCache(with *doc.Node) {
	cache, lockfiles := with.Get("cache"), with.Get("cache-dependency-path")
	// An expression may choose between Yarn's cache and none.
	isYarns := cache.Text() == "yarn" || strings.Contains(cache.Text(), "'yarn'") && !strings.Contains(cache.Text(), "npm'")
	folder := path.Dir(path.Clean(strings.TrimSpace(lockfiles.Text())))
	m := j.MatchFolder(j.base, folder)
	if isOfOthers := folder != "." && slices.Contains(j.foreign, folder); isYarns && !isOfOthers && (m.IsMoved || !m.Stays) {
		j.Edit(model.UseCI, "actions/setup-node has no cache for Bun", doc.Prune(cache, lockfiles))
		j.reported[lockfiles] = true
	}
}

// keepRegistry sees to the .npmrc that actions/setup-node writes for registry-url, and names in NPM_CONFIG_USERCONFIG.
// Yarn v1 and Bun 1.5 read it. Berry did not, so there it was only for publishing, and Bun's install must not see it.
func (j *job) keepRegistry(setup *step) {
	address := setup.node.Get("with", "registry-url")
	if address == nil {
		return
	}
	for _, s := range j.steps[setup.node.Index():] {
		if !j.Graph.Of(s.run).Has(reach.Installs) || s.isRemoved {
			continue
		}
		switch isBerry := j.projectOf(s).Dialect == model.Berry; {
		case isBerry && !j.Target.IsOld() && !npmjs.Is(address.Text()) && s.node.Get("env", userConfig) == nil:
			const reason = "Berry's install did not read the registry that is set for publishing"
			j.addVariable(s, userConfig, "${{ runner.temp }}/no-npmrc", reason)
		case !isBerry && j.Target.IsOld() && setup.node.Get("with", "scope") != nil:
			j.Leave(address.Start(), finding.RegistryOfAction.With())
		}
	}
}

const userConfig = "NPM_CONFIG_USERCONFIG"

func (j *job) addVariable(s *step, name, value, reason string) {
	variable := doc.Text(value).Named(name)
	if variables := s.node.Get("env"); variables == nil {
		j.Edit(model.UseCI, reason, s.node.Append(doc.Map(variable).Named("env")))
	} else if variables.Get(name) == nil {
		j.Edit(model.UseCI, reason, variables.Append(variable))
	}
}

// letYarnStart keeps Yarn 1 from refusing to start below a package.json whose packageManager now names Bun.
func (j *job) letYarnStart(s *step) {
	if p := j.ProjectAt(j.base); p != nil && j.checkout == "." && strings.HasPrefix(p.Manifest.Get("packageManager").Text(), "yarn@") {
		j.addVariable(s, "SKIP_YARN_COREPACK_CHECK", "1", "Yarn 1 refuses to start below a packageManager that names Bun")
	}
}

func (j *job) installForCypress(s *step) {
	const reason = "Cypress's action cannot install with Bun"
	turnOff := s.node.Append(doc.Map(doc.Literal("false").Named("install")).Named("with"))
	if with := s.node.Get("with"); with.Get("install") != nil {
		turnOff = with.Get("install").Replace(doc.Literal("false"))
	} else if with != nil {
		turnOff = with.Insert(0, doc.Literal("false").Named("install"))
	}
	root := j.ProjectAt(cmp.Or(j.folderOf(s.node.Get("with", "working-directory").Text()), j.base))
	j.Edit(model.UseCI, reason, j.list.Insert(s.node.Index(), j.installStep(cmp.Or(root, j.Projects[0]).Root)), turnOff)
}

// replaceYarnAction makes a plain step of the action that only runs one command of Yarn.
func (j *job) replaceYarnAction(s *step) {
	uses, with := s.node.Get("uses"), s.node.Get("with")
	call := j.yarnActionCall(s, with.Get("dir").Text())
	if call.KeepsYarn || len(call.Problems) > 0 || j.node == nil || j.directory != "" || with == nil {
		j.Leave(uses.Start(), finding.ActionNeedsYarn.With(s.action))
		return
	}
	edits := []doc.Edit{uses.Rename("run"), uses.Set(call.Apply(call.Text)), doc.Remove(with)}
	if folder := with.Get("dir").Text(); folder != "" {
		edits = append(edits, s.node.Insert(with.Index(), doc.Text(folder).Named("working-directory")))
	}
	j.Edit(model.UseCI, "the action runs Yarn", edits...)
}
