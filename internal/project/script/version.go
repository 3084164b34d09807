package script

import (
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
)

const increments = "major minor patch premajor preminor prepatch prerelease"

// versionFlags are those of Yarn v1's `version` and `publish`. Bun takes the first eight as operands.
var versionFlags = []flagRule{
	{names: "--new-version", bun: "--new-version", isValued: true},
	{names: "--major", bun: "major"},
	{names: "--minor", bun: "minor"},
	{names: "--patch", bun: "patch"},
	{names: "--premajor", bun: "premajor"},
	{names: "--preminor", bun: "preminor"},
	{names: "--prepatch", bun: "prepatch"},
	{names: "--prerelease", bun: "prerelease"},
	{names: "--preid", bun: "--preid", isValued: true},
	{names: "--message", bun: "--message", isValued: true},
	{names: "--no-git-tag-version", bun: "--no-git-tag-version"},
}

// cutIncrement takes the new version out of the flags that versionFlags gave. It returns nil if there is none.
func cutIncrement(flags *[]word) []word {
	if version, ok := valueOf(flags, "--new-version"); ok {
		return []word{version}
	}
	for i, w := range *flags {
		isValue := i > 0 && wordlist.Among((*flags)[i-1].value, "--tag --preid --message")
		if wordlist.Among(w.value, increments) && !isValue {
			*flags = slices.Delete(*flags, i, i+1)
			return []word{w}
		}
	}
	return nil
}

// cutVersionFlags takes out the flags that belong to `bun pm version`, and returns them.
func cutVersionFlags(flags *[]word) (own []word) {
	for _, name := range []string{"--preid", "--message"} {
		if value, ok := valueOf(flags, name); ok {
			own = append(own, made(name)[0], value)
		}
	}
	if i := slices.IndexFunc(*flags, func(w word) bool { return w.is("--no-git-tag-version") }); i >= 0 {
		own, *flags = append(own, (*flags)[i]), slices.Delete(*flags, i, i+1)
	}
	return own
}

func (c call) version(words []word) (plan, *refusal) {
	r, refused := c.newShipment("version")
	if refused != nil {
		return plan{}, refused
	}
	if c.isBerry() {
		// Berry also changes the ranges of other workspaces, and neither runs scripts nor git.
		hasScripts := slices.ContainsFunc(strings.Fields(scriptsOfVersion), r.pkg.hasScript)
		words = slices.DeleteFunc(slices.Clone(words), func(w word) bool { return w.is("-i") || w.is("--immediate") })
		if len(words) != 1 || len(c.active()) > 1 || hasScripts || words[0].isFlag() || wordlist.Among(words[0].value, "apply check decline") {
			return plan{}, c.refuseCommand(made("version"))
		}
		return r.plan("version", nil, append(words, made("--no-git-tag-version")...))
	}
	isAppended := c.getsVersionFromCaller(words)
	if isAppended {
		words = words[:slices.IndexFunc(words, func(w word) bool { return w.is("--new-version") })]
	}
	flags, operands, refused := c.translateFlags(versionFlags, words)
	if refused != nil {
		return plan{}, refused
	}
	increment := cutIncrement(&flags)
	if isAppended && increment == nil && len(operands) == 0 {
		return r.bump(made("--allow-same-version"), &flags)
	}
	if increment == nil || len(operands) > 0 { // Yarn asks for the version
		return plan{}, c.refuseCommand(made("version"))
	}
	return r.bump(append(increment, made("--allow-same-version")...), &flags)
}

// getsVersionFromCaller reports whether a script ends in --new-version. Yarn v1 leaves a $1 after that empty.
func (c call) getsVersionFromCaller(words []word) bool {
	line := strings.TrimSuffix(strings.Join(values(words), " "), " $1")
	return c.isScript() && c.isLast && !c.isBerry() && strings.HasSuffix(" "+line, " --new-version") && hasFlag(words, "--new-version")
}

// bump gives the package a new version as Yarn v1 does.
func (r shipment) bump(increment []word, flags *[]word) (plan, *refusal) {
	own := cutVersionFlags(flags)
	if wordlist.Among(increment[0].value, increments) {
		increment = increment[:1]
	}
	if !hasFlag(own, "--no-git-tag-version") {
		if r.pkg.Path != "." { // Bun commits and tags only at the top of the repository
			return plan{}, r.refuseCommand(made("version"))
		}
		own = append(own, made("--force")...) // Yarn does not mind other changes in the work tree
	}
	return r.plan("version", nil, append(increment, own...))
}
