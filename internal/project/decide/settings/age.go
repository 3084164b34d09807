package settings

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/base/glob"
	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/npm/semver"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// firstFormatWithAgeGate is the lockfile format from which Yarn waits a day for new releases unless it is told otherwise.
const firstFormatWithAgeGate = 10

func (c *carrier) carryReleaseAge() {
	gate, isSet := c.Config.Setting("npmMinimalAgeGate")
	switch {
	case isSet && !gate.InRepository:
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
		c.leave(gate.Source, "npmMinimalAgeGate", advice)
	case seconds == 0:
	case c.Target == release.V12:
		c.leave(gate.Source, "npmMinimalAgeGate", "with Bun 1.3 or later, "+advice)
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

// carryPreapproved lists the packages that need not age. Bun takes whole names, and from 1.5 exact versions.
func (c *carrier) carryPreapproved() {
	approved, ok := c.setting("npmPreapprovedPackages")
	if !ok {
		return
	}
	if len(approved.Items) == 0 && approved.Text != "" {
		approved.Items = strings.Split(approved.Text, ",")
	}
	var names, inexact []string
	for _, item := range approved.Items {
		pattern, rng, hasRange := specifier.Split(item)
		switch {
		case hasRange && !c.Target.IsOld() && semver.Parse(specifier.Plain(rng)) != nil:
			names = append(names, pattern+"@"+specifier.Plain(rng))
		case hasRange:
			inexact = append(inexact, item)
		case strings.ContainsAny(pattern, "*?[{"): // a name that is added later must age, which does no harm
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
		const advice = "add the package's name to minimumReleaseAgeExcludes when you need such a release at once"
		c.leave(approved.Source, what, advice)
	}
}

func (c *carrier) leave(at model.Source, key, advice string) {
	c.found.Add(finding.SettingLacking.With(key, advice).Stopping(model.StopsNothing).At(at))
}
