package ci

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/pkg/model"
)

const cypressAction = "cypress-io/github-action"

// commandInputs are the inputs of an action that it runs as commands.
type commandInputs struct {
	names []string
	// hasShell is false for an action that splits a command into words itself.
	hasShell bool
	// separators, if any, stand between several commands in one input.
	separators string
}

func commandInputsOf(action string) commandInputs {
	switch action {
	case cypressAction:
		return commandInputs{names: []string{"build", "start", "start-windows", "command", "install-command"}, separators: ",\n"}
	case "changesets/action":
		return commandInputs{names: []string{"publish", "version", "publish-script", "version-script"}}
	case "coactions/setup-xvfb", "gabrielbb/xvfb-action":
		return commandInputs{names: []string{"run"}, separators: "\n"}
	case "paambaati/codeclimate-action":
		return commandInputs{names: []string{"coverageCommand"}}
	case "preactjs/compressed-size-action":
		return commandInputs{names: []string{"install-script"}}
	case "nick-fields/retry", "nick-invision/retry":
		return commandInputs{names: []string{"command", "on_retry_command", "new_command_on_retry"}, hasShell: true}
	case "wandalen/wretry.action", "metamask/action-retry-command":
		return commandInputs{names: []string{"command"}, hasShell: true}
	case "reactivecircus/android-emulator-runner":
		return commandInputs{names: []string{"script", "pre-emulator-launch-script"}, hasShell: true, separators: "\n"}
	case "codspeedhq/action":
		return commandInputs{names: []string{"run"}, hasShell: true}
	case "cloudflare/wrangler-action":
		return commandInputs{names: []string{"preCommands", "postCommands"}, hasShell: true, separators: "\n"}
	}
	return commandInputs{}
}

// readAction finds the commands in the inputs of a step that uses a well-known action.
func (j *job) readAction(s *step) {
	with := get(s.node, "with")
	directory := cmp.Or(text(with, "working-directory"), text(with, "workingDirectory"), text(with, "cwd"))
	inputs := commandInputsOf(s.action)
	for _, name := range inputs.names {
		node := get(with, name)
		value := text(node)
		for start := 0; start < len(value); {
			end := len(value)
			if n := strings.IndexAny(value[start:], inputs.separators); n >= 0 {
				end = start + n
			}
			c := j.newCommand(node, start, end, directory)
			if c.obstacle == "" && !inputs.hasShell && !c.staysSimple() {
				c.obstacle = "the action has no shell for Bun's form of it"
			}
			s.commands, start = append(s.commands, c), end+1
		}
	}
	s.needsBun = j.cypressInstalls(s)
}

// cypressInstalls reports whether the step is Cypress's action and installs the project itself, which it cannot with Bun.
func (j *job) cypressInstalls(s *step) bool {
	with := get(s.node, "with")
	if s.action != cypressAction || text(with, "install") == "false" {
		return false
	}
	return !automation.NestedProject(j.Project, j.folderOf(text(with, "working-directory")))
}

// rewriteAction reports what the action of a step needs, beyond its commands.
func (j *job) rewriteAction(s *step) {
	with := get(s.node, "with")
	switch s.action {
	case "":
	case "actions/setup-node":
		j.dropNodeCache(s)
		j.checkRegistryLogin(with)
	case "actions/cache", "actions/cache/restore", "actions/cache/save":
		j.moveCachedFolders(get(with, "path"))
		j.renameCacheKeys(get(with, "key"))
		j.renameCacheKeys(get(with, "restore-keys"))
	case "actions/checkout":
		j.renameFiles(get(with, "sparse-checkout"))
	case "actions/upload-artifact":
		j.renameFiles(get(with, "path"))
	case "dorny/paths-filter":
		j.renameFiles(get(with, "filters"))
	case "tj-actions/changed-files":
		j.renameFiles(get(with, "files"))
	case cypressAction:
		j.installForCypress(s)
	default:
		j.listYarnAction(s)
	}
}

// dropNodeCache removes "cache: yarn", with which actions/setup-node fails once yarn.lock is gone. It has none for Bun.
func (j *job) dropNodeCache(s *step) {
	cache, lockfiles := get(s.node, "with", "cache"), text(s.node, "with", "cache-dependency-path")
	// An expression may choose between Yarn's cache and none.
	isYarns := text(cache) == "yarn" || strings.Contains(text(cache), "'yarn'") && !strings.Contains(text(cache), "npm'")
	if !isYarns || j.done[cache] {
		return
	}
	folder := path.Dir(path.Clean(lockfiles))
	isOfOthers := folder != "." && slices.Contains(j.foreign, folder)
	if !isOfOthers && !j.removeInputs(s.node, []string{"cache", "cache-dependency-path"}, "actions/setup-node has no cache for Bun") {
		j.leave(cache, "actions/setup-node looks for yarn.lock", "remove the inputs cache and cache-dependency-path")
	}
	j.take(cache)
	j.take(get(s.node, "with", "cache-dependency-path"))
}

// checkRegistryLogin lists a registry that only Bun 1.5 would use: the action writes it to a file that
// NPM_CONFIG_USERCONFIG names. Without a scope it is nearly always there for publishing, which npm still does.
func (j *job) checkRegistryLogin(with *yaml.Node) {
	installs := slices.ContainsFunc(j.steps, func(s *step) bool {
		return slices.ContainsFunc(s.commands, func(c *command) bool { return c.Installs() })
	})
	if address := get(with, "registry-url"); address != nil && text(with, "scope") != "" && installs && j.Project.Target.IsOld() {
		j.leave(address, "Bun 1.2 and 1.3 do not read the .npmrc that actions/setup-node writes", "put the registry into the project's .npmrc")
	}
}

func (j *job) installForCypress(s *step) {
	if !j.cypressInstalls(s) {
		return
	}
	const reason = "Cypress's action cannot install with Bun"
	install := newStep{key: "run", value: "bun install --frozen-lockfile"}
	if j.node == nil {
		install.more = model.Pairs{{Name: "shell", Value: "bash"}}
	}
	with := get(s.node, "with")
	isUsual := get(with, "install") == nil && get(with, "install-command") == nil && j.checkout == "." && j.directory == ""
	isTurnedOff := isUsual && j.addInput(s.node, model.Pair{Name: "install", Value: "false"}, reason)
	if !isTurnedOff || !j.insertStep(j.list, s.index, install, reason) {
		j.leave(s.node, reason, "run `"+install.value+"` in a step before it, and give it `install: false`")
	}
}

// listYarnAction lists an action of others that installs Yarn or runs it.
func (j *job) listYarnAction(s *step) {
	installers := []string{"bahmutov/npm-install", "metamask/action-checkout-and-setup", "the-guild-org/shared-config/setup"}
	uses := get(s.node, "uses")
	j.take(uses)
	if !strings.HasPrefix(s.action, "./") && (strings.Contains(s.action, "yarn") || slices.Contains(installers, s.action)) {
		j.leave(uses, "the action "+s.action+" relies on Yarn", "use "+setupBun+" and a step that runs Bun in its place")
	}
}
