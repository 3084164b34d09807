package differential

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"yarn2bun/internal/npm/semver"
	. "yarn2bun/internal/testbed"
)

// An outcome is a class of result. A fault of ours also has its evidence.
type outcome struct{ class, fault string }

const (
	theSame   = "the same"
	yarnFails = "Yarn cannot install it"
)

// An explanation is a text in our messages, and the class of the outcomes that have it.
type explanation struct{ text, class string }

// expectedRefusals are the projects that docs/limits.md and docs/dependencies.md say Bun cannot have.
var expectedRefusals = []explanation{
	{"needs ever deeper copies", "a cycle that nests for ever"},
	{"Bun cannot lay out", "a bundle hides a package from one that needs it"},
	{"a workspace that the root replaces", "Yarn v1 did not lock a member that the root replaces"},
	{"has by its path", "Yarn v1 did not lock a member that another links to"},
	{"in one place and with", "one version has two patches"},
}

// expectedOldRefusals are expected only for Bun 1.2 and 1.3.
var expectedOldRefusals = []explanation{
	{"cannot lock", "the root takes a member's name, or lists it twice"},
	{"leads to the folder", "a resolution leads to a folder"},
	{"depend on each other in a cycle", "folders depend on each other in a cycle"},
}

// expectedDifferences are the warnings after which Bun may install something else than Yarn.
var expectedDifferences = []explanation{
	{"[one-edge-set]", "a dependency that is also a peer differs by dependent"},
	{"[nested-link]", "Bun installs through a nested link to a workspace"},
}

// explain returns the class of the first explanation that the messages have, or "".
func explain(messages string, explanations []explanation) string {
	for _, e := range explanations {
		if strings.Contains(messages, e.text) {
			return e.class
		}
	}
	return ""
}

// try locks a case with Yarn, and installs our conversions with current Bun and then an old one.
// The outcome is the first fault, or else the first class that is not theSame.
func try(t *testing.T, c Case) outcome {
	p := c.layOut(t)
	prepare := trial.prepareConversion
	if c.ScriptSeed != 0 {
		prepare = trial.prepareMove
	}
	run := prepare(trial{Case: c, project: p})
	if run == nil {
		return outcome{class: yarnFails}
	}
	p.OK("cp -a . ../pristine")
	result := outcome{class: theSame}
	for _, bun := range []Bun{Bun15, c.OldBun} {
		if bun == "" {
			continue
		}
		got := run(bun)
		if got.fault != "" {
			return outcome{"FAULT with Bun " + string(bun) + ": " + got.class, got.fault}
		}
		if result.class == theSame && got.class != theSame {
			result = got
			if bun != Bun15 {
				result.class = "the same on Bun 1.5; on old Bun " + got.class
			}
		}
		p.OK("find . -mindepth 1 -delete; cp -a ../pristine/. .")
	}
	return result
}

// A trial converts and installs a case for one Bun.
type trial struct {
	Case
	project *Project
	bun     Bun
	// yarn is what Yarn installed.
	yarn []Link
}

// prepareConversion has Yarn lock the project, and returns the trial of --fix for a Bun, or nil if Yarn fails.
func (t trial) prepareConversion() func(Bun) outcome {
	if t.yarn = t.lock(t.project); t.yarn == nil {
		return nil
	}
	t.project.OK(Uninstall)
	return func(bun Bun) outcome {
		t.bun = bun
		return t.run()
	}
}

func (t trial) yarn2bun(flags string) Result {
	return t.project.Run("yarn2bun --bun " + string(t.bun) + " " + flags)
}

func (t trial) run() outcome {
	conversion := t.yarn2bun("--fix")
	messages := conversion.Out + conversion.Err
	if conversion.Code != 0 {
		return t.refusal(messages)
	}
	again := t.yarn2bun("--fix --json")
	if !strings.Contains(again.Out, `"status":"unchanged"`) || !strings.Contains(again.Out, `"edits":[]`) {
		return outcome{"a second run changes something", messages + again.Out + again.Err}
	}
	if check := t.yarn2bun("--check"); check.Code != 0 {
		return outcome{"buncheck disagrees", messages + check.Out + check.Err}
	}
	if err := t.project.BunInstall(t.bun); err != nil {
		verb, _, _ := strings.Cut(err.Error(), ":")
		return outcome{"the lockfile is " + verb + " by Bun", messages + err.Error()}
	}
	installed := t.installed(t.project)
	if Edges(installed) != Edges(t.yarn) {
		return t.difference(installed, messages)
	}
	return t.comparePeers(installed, again.Out)
}

func (t trial) refusal(messages string) outcome {
	expected := expectedRefusals
	if t.bun != Bun15 {
		expected = slices.Concat(expected, expectedOldRefusals)
	}
	if class := explain(messages, expected); class != "" {
		return outcome{class: "refused: " + class}
	}
	return outcome{"refused", messages}
}

// difference judges a node_modules in which some dependency is not what it is in Yarn's.
func (t trial) difference(installed []Link, messages string) outcome {
	if class := explain(messages, expectedDifferences); class != "" {
		return outcome{class: "warned: " + class}
	}
	if strings.Contains(messages, "[hidden-by-bundle]") && strings.Contains(Edges(installed), "@"+bundledVersion) {
		return outcome{class: "warned: a bundled copy hides a locked one"}
	}
	if strings.Contains(messages, "[patch-reach]") && Edges(unpatched(installed)) == Edges(unpatched(t.yarn)) {
		return outcome{class: "warned: Bun patches a version for all its dependents"}
	}
	if readVersions(t.project.Read("yarn.lock")).sideWith(t.withYarnsRanges(installed), t.withYarnsRanges(t.yarn)) {
		return outcome{class: "the same as yarn.lock, which Yarn's own node_modules is not"}
	}
	t.project.Write("../yarn.txt", Edges(t.yarn), "../bun.txt", Edges(installed))
	return outcome{"other edges", t.project.Run("diff ../yarn.txt ../bun.txt || cat yarn.lock bun.lock").Out + messages}
}

// withYarnsRanges corrects the links of a member that lists a name in dependencies and devDependencies.
// Yarn v1 takes the range from dependencies, and Tree, like Berry, from devDependencies.
func (t trial) withYarnsRanges(links []Link) []Link {
	if t.Yarn != Yarn1 {
		return links
	}
	links = slices.Clone(links)
	for _, member := range t.Members {
		for i, link := range links {
			wanted, isRegular := member.Dependencies[link.Name]
			_, isOptional := member.OptionalDependencies[link.Name]
			if link.From == member.ID()+" (workspace)" && isRegular && !isOptional {
				links[i].Range = wanted
			}
		}
	}
	return links
}

// unpatched returns the links without the marks of patches.
func unpatched(links []Link) []Link {
	links = slices.Clone(links)
	for i := range links {
		links[i].To, _, _ = strings.Cut(links[i].To, " (patched")
	}
	return links
}

// comparePeers wants each required peer that Yarn met to be met by Bun too, or to be in our JSON report.
func (t trial) comparePeers(installed []Link, report string) outcome {
	result := outcome{class: theSame}
	for _, peer := range installed {
		if !t.isLost(peer) {
			continue
		}
		dependent := peer.From
		if isWorkspace(dependent) {
			dependent, _ = splitID(dependent)
		}
		if !strings.Contains(report, fmt.Sprintf(`%s","name":%q`, dependent, peer.Name)) {
			return outcome{"a peer is lost in silence", fmt.Sprintln(peer, report, t.project.Read("bun.lock"))}
		}
		result.class = "reported: Bun's hoisting loses a peer"
	}
	return result
}

func (t trial) isLost(peer Link) bool {
	if !peer.IsPeer || isMet(peer) || strings.HasSuffix(peer.To, bundledVersion) {
		return false
	}
	isUnmetUnderYarn := func(link Link) bool { return link.From == peer.From && link.Name == peer.Name && !isMet(link) }
	return !slices.ContainsFunc(t.yarn, isUnmetUnderYarn)
}

func isMet(peer Link) bool {
	_, version := splitID(peer.To)
	wanted := semver.ParseRange(peer.Range)
	isAnyVersion := wanted.IsAny() && peer.To != "" // For a peer, every Yarn lets "*" have a prerelease.
	return isAnyVersion || wanted.Contains(semver.Parse(version))
}
