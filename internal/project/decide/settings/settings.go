// Package settings carries Yarn's own settings over to Bun, and lists those that Bun lacks. Each setting of each Yarn is
// a row of a table, and one that has no row is listed.
package settings

import (
	"path/filepath"
	"slices"
	"strings"

	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/decide/trust"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/text/doc"
	"yarn2bun/internal/yarn/config"
	"yarn2bun/pkg/model"
)

// Project is a project with the settings of its Yarn.
type Project struct {
	// Root is its folder on disk.
	Root           string
	Dialect        model.Dialect
	LockfileFormat int
	Target         release.Target
	// Locked has the entries of yarn.lock by their names.
	Locked     map[string][]*model.Entry
	Workspaces []*model.Workspace
	// Files are the project's own, and those above it in its repository. They are relative to Root, and have slashes.
	Files  []string
	Config *config.Config
}

// A carrier turns Yarn's settings into records.
type carrier struct {
	Project
	found *finding.Set
	// install is that table of bunfig.toml. What the user has set there stays.
	install *doc.Node
}

// Carry adds the permits for install scripts, an option for each of Yarn's settings that Bun has too, a todo for each
// that Bun lacks, and a need for each subcommand that a later decision depends on. Only what the files of the
// repository set is carried over.
func Carry(p Project, found *finding.Set) {
	c := &carrier{Project: p, found: found}
	c.install = doc.Format(doc.TOML).Parse(c.read("bunfig.toml")).Get("install")
	c.carryScripts()
	c.overruleNpmLayout()
	c.followRows()
	if p.Dialect == model.Berry {
		c.carryReleaseAge()
		c.listEnvironmentFile()
	} else {
		c.listPreinstall()
		c.listAutoclean()
		c.listSettingsInScripts()
	}
	c.findSubcommands()
}

// read returns "" for a file that cannot be read. The stages before have reported the faults that matter.
func (c *carrier) read(name string) string {
	text, _ := textfile.ReadFileLenient(filepath.Join(c.Root, name), name, limit.Manifest)
	return text
}

// setting returns what the repository's files set.
func (c *carrier) setting(key string, nested ...string) (config.Setting, bool) {
	s, isSet := c.Config.Setting(key, nested...)
	return s, isSet && s.InRepository
}

func (c *carrier) option(name, value, reason string, at model.Source) {
	isAdded := slices.ContainsFunc(c.found.Options, func(o *model.Option) bool { return o.Name == name })
	if c.install.Get(name) == nil && !isAdded {
		c.found.Add(&model.Option{Name: name, Value: value, Reason: reason, Source: at})
	}
}

// followRows does with each setting what its row says.
func (c *carrier) followRows() {
	var names []string
	var unknown []model.Source
	rows := Rows(c.Dialect)
	for _, entry := range c.Config.Entries() {
		switch row := rowOf(rows, entry); {
		case row == nil && (entry.IsInNpmrc || c.Dialect != model.Berry && !entry.IsFlag && isForInstallScripts(entry.Key)):
			// It is npm's or a dependency's. Handed has it if an install script may read it.
		case row == nil && c.Dialect != model.Berry && rowOf(rowsOfBerry(), entry) != nil:
			// Yarn v1 passes over a setting of Berry's.
		case row == nil:
			names, unknown = append(names, entry.Key), append(unknown, entry.Source)
		case row.carry != nil:
			row.carry(c, entry)
		case row.Fate == Listed && (row.matters == nil || row.matters(c, entry)):
			c.found.Add(finding.SettingLacking.With(entry.Key, row.Note).Stopping(row.stops).At(entry.Source))
		}
	}
	item := finding.SettingUnknown.With(strings.Join(names, ", "))
	for _, at := range unknown {
		c.found.Add(item.At(at))
	}
}

func (c *carrier) carryScripts() {
	permits := trust.Permits(c.Root, c.Dialect, c.LockfileFormat, c.Config)
	c.found.Permits = append(c.found.Permits, permits...)
	general, key := permits[0], "enableScripts"
	if c.Dialect != model.Berry {
		key = "ignore-scripts"
	}
	_, isInRepository := c.setting(key)
	if general.File != "" && !isInRepository && !general.Allowed {
		c.found.Add(finding.ScriptsOffOnMachine.With().At(general.Source))
	}
	if c.Dialect != model.Berry && !general.Allowed {
		if isInRepository { // unlike Berry, Yarn v1 then skips the scripts of the workspaces too
			c.option("ignoreScripts", "true", "Yarn runs no script when it installs", general.Source)
		}
		return
	}
	c.overruleNpmScripts()
}

// overruleNpmScripts deals with ignore-scripts in an .npmrc, which Bun obeys and no Yarn does.
func (c *carrier) overruleNpmScripts() {
	ignore, _ := c.Config.NpmSetting("ignore-scripts")
	switch {
	case !trust.IsOn(ignore.Text):
	case ignore.InProject && !c.Target.IsOld():
		c.option("ignoreScripts", "false", "Yarn ran install scripts in spite of ignore-scripts in .npmrc", ignore.Source)
	default:
		c.found.Add(finding.ScriptsOffForBun.With().At(ignore.Source))
	}
}

// overruleNpmLayout deals with the other keys of the project's .npmrc that change Bun's install and not Yarn's.
func (c *carrier) overruleNpmLayout() {
	for _, npm := range []struct{ key, values, option, usual string }{
		{"node-linker", "isolated pnpm", "linker", `"hoisted"`},
		{"install-strategy", "linked", "linker", `"hoisted"`},
		{"link-workspace-packages", "false", "linkWorkspacePackages", "true"},
		{"omit", "dev", "dev", "true"},
		{"omit[]", "dev", "dev", "true"},
		{"omit", "optional", "optional", "true"},
		{"omit[]", "optional", "optional", "true"},
		{"dry-run", "true", "dryRun", "false"},
	} {
		s, _ := c.Config.NpmSetting(npm.key)
		switch {
		case !s.InProject || !slices.Contains(strings.Fields(npm.values), s.Text):
		case c.Target.IsOld():
			c.found.Add(finding.SettingWakes.With(npm.key).At(s.Source))
		default:
			c.option(npm.option, npm.usual, "Bun would obey "+npm.key+" in .npmrc, which Yarn did not", s.Source)
		}
	}
}

func (c *carrier) carryPrefix(prefix config.Entry) {
	switch prefix.Text {
	case "^":
	case "", "false":
		c.option("exact", "true", "Yarn saves exact versions", prefix.Source)
	default:
		if c.Dialect == model.Berry || !prefix.IsInNpmrc {
			c.found.Add(finding.RangePrefix.With().At(prefix.Source))
		}
	}
}

// when returns the carry of a row whose setting, if it is on, becomes an option.
func when(name, value, reason string) func(*carrier, config.Entry) {
	return func(c *carrier, entry config.Entry) {
		if trust.IsOn(entry.Text) {
			c.option(name, value, reason, entry.Source)
		}
	}
}

// listEnvironmentFile lists the file that Berry reads unless injectEnvironmentFiles, which has a row, names others.
func (c *carrier) listEnvironmentFile() {
	const name = ".env.yarn"
	if _, namesOthers := c.setting("injectEnvironmentFiles"); !namesOthers && strings.Contains(c.read(name), "=") {
		item := finding.SettingLacking.With(name, "load the file in the scripts that need its variables")
		c.found.Add(item.Stopping(model.StopsScript).At(model.Source{File: name}))
	}
}

// listAutoclean lists a line of .yarnclean that takes a whole package out of node_modules. Projects do that to be rid
// of types that clash. The other lines only save space.
func (c *carrier) listAutoclean() {
	const name = ".yarnclean"
	for i, line := range strings.Split(c.read(name), "\n") {
		pattern := strings.Trim(strings.TrimPrefix(strings.TrimSpace(line), "**"), "/*")
		if strings.HasPrefix(pattern, "@") && len(c.Locked[pattern]) > 0 {
			item := finding.SettingLacking.With(name, "remove "+pattern+" from node_modules in a postinstall script")
			c.found.Add(item.Stopping(model.StopsScript).At(model.Source{File: name, Line: i + 1}))
		}
	}
}
