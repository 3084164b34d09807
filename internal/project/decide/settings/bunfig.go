// Package settings carries Yarn's own settings over to Bun, and lists those that Bun lacks.
package settings

import (
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/base/limit"
	"yarn2bun/internal/base/textfile"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/decide/trust"
	"yarn2bun/internal/project/finding"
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
	// present are the keys that bunfig.toml has under [install]. What the user has set there stays.
	present map[string]bool
}

// Carry adds the permits for install scripts, an option for each of Yarn's settings that Bun has too,
// and a todo for each that Bun lacks. Only what the project itself sets becomes an option.
func Carry(yarn Project, found *finding.Set) {
	c := carrier{Project: yarn, found: found, present: bunfigKeys(yarn.Root)}
	c.carryScripts()
	if yarn.Dialect == model.Berry {
		c.carryPrefix("defaultSemverRangePrefix")
		c.carryReleaseAge()
		c.listLacking(lackingOfBerry())
		return
	}
	c.carryPrefix("save-prefix")
	if exact, ok := c.setting("save-exact"); ok && trust.IsOn(exact.Text) {
		c.option("exact", "true", "Yarn saves exact versions", exact.Source)
	}
	if ignore, ok := c.setting("ignore-optional"); ok && trust.IsOn(ignore.Text) {
		c.option("optional", "false", "Yarn installs no optional dependencies", ignore.Source)
	}
	c.listLacking(lackingOfV1())
}

func bunfigKeys(root string) map[string]bool {
	const name = "bunfig.toml"
	var file struct{ Install map[string]any }
	text, _ := textfile.ReadFileLenient(filepath.Join(root, name), name, limit.Manifest)
	_ = toml.Unmarshal([]byte(textfile.ReplaceLegacy(text)), &file) // config has reported any fault
	keys := map[string]bool{}
	for key := range file.Install {
		keys[key] = true
	}
	return keys
}

// setting returns what the project's own files set.
func (c carrier) setting(key string) (config.Setting, bool) {
	s, isSet := c.Config.Setting(key)
	return s, isSet && s.InProject
}

func (c carrier) option(name, value, reason string, at model.Source) {
	isAdded := slices.ContainsFunc(c.found.Options, func(o *model.Option) bool { return o.Name == name })
	if !c.present[name] && !isAdded {
		c.found.Add(&model.Option{Name: name, Value: value, Reason: reason, Source: at})
	}
}

func (c carrier) leave(stops model.Stops, at model.Source, key, advice string) {
	c.found.Add(finding.SettingLacking.With(key, advice).Stopping(stops).At(at))
}

func (c carrier) carryScripts() {
	permits := trust.Permits(c.Root, c.Dialect, c.LockfileFormat, c.Config)
	c.found.Permits = append(c.found.Permits, permits...)
	general, key := permits[0], "enableScripts"
	if c.Dialect != model.Berry {
		key = "ignore-scripts"
	}
	_, isInProject := c.setting(key)
	if general.File != "" && !isInProject && !general.Allowed {
		c.found.Add(finding.ScriptsOffOnMachine.With().At(general.Source))
	}
	if c.Dialect != model.Berry && !general.Allowed {
		if isInProject { // unlike Berry, Yarn v1 then skips the scripts of the workspaces too
			c.option("ignoreScripts", "true", "Yarn runs no script when it installs", general.Source)
		}
		return
	}
	c.overruleNpm()
}

// overruleNpm deals with ignore-scripts in an .npmrc, which Bun obeys and no Yarn does.
func (c carrier) overruleNpm() {
	ignore, _ := c.Config.NpmSetting("ignore-scripts")
	switch {
	case !trust.IsOn(ignore.Text):
	case ignore.InProject && !c.Target.IsOld():
		c.option("ignoreScripts", "false", "Yarn ran install scripts in spite of ignore-scripts in .npmrc", ignore.Source)
	default:
		c.found.Add(finding.ScriptsOffForBun.With().At(ignore.Source))
	}
}

func (c carrier) carryPrefix(key string) {
	prefix, ok := c.setting(key)
	switch {
	case !ok || prefix.Text == "^":
	case prefix.Text == "" || prefix.Text == "false":
		c.option("exact", "true", "Yarn saves exact versions", prefix.Source)
	default:
		c.leave(model.StopsNothing, prefix.Source, key, "`bun add` saves ranges with ^ only; give it the range that you want")
	}
}

// firstFormatWithAgeGate is the lockfile format from which Yarn waits a day for new releases unless it is told otherwise.
const firstFormatWithAgeGate = 10

func (c carrier) carryReleaseAge() {
	gate, isSet := c.Config.Setting("npmMinimalAgeGate")
	switch {
	case isSet && !gate.InProject:
		return
	case !isSet && (c.LockfileFormat < firstFormatWithAgeGate || c.Target == release.V12):
		return
	case !isSet:
		gate.Text = "1d"
	}
	const advice = "set minimumReleaseAge, in seconds, under [install] in bunfig.toml"
	seconds, ok := parseAge(gate.Text)
	switch {
	case !ok:
		c.leave(model.StopsNothing, gate.Source, "npmMinimalAgeGate", advice)
	case seconds == 0:
	case c.Target == release.V12:
		c.leave(model.StopsNothing, gate.Source, "npmMinimalAgeGate", "with Bun 1.3 or later, "+advice)
	default:
		reason := "Yarn takes no release that is younger than " + gate.Text
		c.option("minimumReleaseAge", strconv.FormatInt(seconds, 10), reason, gate.Source)
		c.carryPreapproved()
	}
}

// parseAge returns the seconds of a length of time such as "3d". A bare number counts minutes.
func parseAge(text string) (seconds int64, ok bool) {
	const minute, hour, day = 60, 60 * 60, 24 * 60 * 60
	digits := strings.TrimRight(text, "mshdw")
	units := map[string]float64{"ms": 0.001, "s": 1, "": minute, "m": minute, "h": hour, "d": day, "w": 7 * day}
	unit, isKnown := units[text[len(digits):]]
	count, err := strconv.ParseFloat(digits, 64)
	if total := count * unit; isKnown && err == nil && total >= 0 && total <= math.MaxInt32 {
		return int64(math.Ceil(total)), true
	}
	return 0, false
}

// carryPreapproved lists the packages that need not age. Bun takes only whole names.
func (c carrier) carryPreapproved() {
	approved, ok := c.setting("npmPreapprovedPackages")
	if !ok {
		return
	}
	if len(approved.Items) == 0 && approved.Text != "" {
		approved.Items = strings.Split(approved.Text, ",")
	}
	var names, inexact []string
	for _, item := range approved.Items {
		pattern, _, hasRange := specifier.Split(item)
		switch {
		case hasRange:
			inexact = append(inexact, item)
		case strings.ContainsAny(pattern, "*?[{"):
			inexact = append(inexact, item)
			wanted := glob.Parse(pattern)
			for name := range c.Locked {
				if wanted.Matches(name) {
					names = append(names, name)
				}
			}
		default:
			names = append(names, pattern)
		}
	}
	if slices.Sort(names); len(names) > 0 {
		list := strings.ReplaceAll(string(jsonio.AppendTexts(nil, slices.Compact(names))), `","`, `", "`)
		c.option("minimumReleaseAgeExcludes", list, "Yarn takes new releases of these at once", approved.Source)
	}
	if len(inexact) > 0 {
		what := strings.Join(inexact, ", ") + " in npmPreapprovedPackages"
		const advice = "the locked packages that a pattern matches are in minimumReleaseAgeExcludes; add others as you need them"
		c.leave(model.StopsNothing, approved.Source, what, advice)
	}
}
