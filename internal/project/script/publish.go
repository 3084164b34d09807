package script

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/wordlist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/project/finding"
	"yarn2bun/pkg/model"
)

// A shipment is what one call packs, publishes or gives a new version.
type shipment struct {
	call
	// pkg is the package. If the call's folder is not known, it is one without scripts, and no workspace has any that matter.
	pkg *Workspace
}

// newShipment returns the shipment of a command, unless Bun would make another package of it than Yarn did.
func (c call) newShipment(command string) (shipment, *refusal) {
	pkg := c.packageAround(c.where.folder)
	if pkg == nil && len(c.active()) == 1 && !c.mayBeElsewhere() {
		pkg = c.root()
	}
	if pkg != nil {
		c.mayRun([]*Workspace{pkg}, lifecycleOf(command)...)
		return shipment{c, pkg}, c.refusePackage(pkg, command)
	}
	for _, w := range where(c.active(), func(w *Workspace) bool { return !w.IsPrivate }) {
		c.mayRun([]*Workspace{w}, lifecycleOf(command)...)
		if refused := c.refusePackage(w, command); refused != nil {
			return shipment{}, refused
		}
		before, _, isOwnWork := c.scriptsAround(w, command)
		if _, hasTag := w.Fields.Get("publishConfig.tag"); isOwnWork || len(before) > 0 || hasTag {
			return shipment{}, refuseUnknownFolder()
		}
	}
	return shipment{c, &Workspace{Workspace: &model.Workspace{}}}, nil
}

// refusePackage says what Yarn changed in a package's manifest as it packed it, and Bun would not. The fields of
// publishConfig that Bun does not apply are listed once, for the package.json.
func (c call) refusePackage(w *Workspace, command string) *refusal {
	if command == "version" {
		return nil
	}
	if _, ok := w.Fields.Get("publishConfig.registry"); ok && command == "publish" && c.Target.IsOld() {
		return refuse(finding.PublishedPackage, "this Bun ignores the registry in publishConfig", "publish with Bun 1.5")
	}
	for _, dependency := range slices.Concat(w.declared(), w.PeerDependencies) {
		versions, isMember := strings.CutPrefix(dependency.Value, "workspace:")
		member := c.workspaceNamed(dependency.Name)
		switch {
		case member == nil && !isMember:
		case member != nil && c.isRoot(member) && isLinked(dependency, member):
			const advice = "put the root's version in place of that path in `prepack`"
			return refuse(finding.PublishedPackage, "Berry published a version for the dependency on the root", advice)
		case !isMember:
		case member == nil || !wordlist.Among(versions, "* ^ ~") && !isInRange(member.Version, versions):
			return refuse(finding.PublishedPackage, "Berry published a version for "+dependency.Value, "write workspace:* in its place")
		case c.Target.IsOld():
			const what = "Berry took the versions for workspace: from package.json, not from the lockfile"
			return refuse(finding.PublishedPackage, what, "publish with Bun 1.5")
		}
	}
	return nil
}

// scriptsAround returns the scripts that must be called before and after Bun's command, so that the same ones run as
// under Yarn. isOwnWork means that Bun's command must then run none, since it would run more than Yarn did.
func (c call) scriptsAround(w *Workspace, command string) (before, after []string, isOwnWork bool) {
	having := func(names string) []string {
		return slices.DeleteFunc(strings.Fields(names), func(name string) bool { return w.scriptText(name) == "" })
	}
	onlyBuns := ""
	switch {
	case command == "pack":
		onlyBuns = "prepare"
	case command == "publish" && c.isBerry():
		onlyBuns = "prepare prepublishOnly publish postpublish"
	}
	if command == "publish" {
		before = having("prepublish")
	}
	if len(having(onlyBuns)) == 0 {
		return before, nil, false
	}
	return append(before, having("prepack")...), having("postpack"), true
}

// plan returns Bun's command with the scripts around it.
func (r shipment) plan(command string, first []step, rest []word) (plan, *refusal) {
	cwd, refused := r.cwdFlag()
	if refused != nil {
		return plan{}, refused
	}
	before, after, isOwnWork := r.scriptsAround(r.pkg, command)
	if r.at.IsDocument {
		before, after, isOwnWork = nil, nil, false
	}
	if isOwnWork {
		rest = append(made("--ignore-scripts"), rest...)
	}
	p := plan{steps: first}
	run := func(scripts []string) {
		for _, script := range scripts {
			p.steps = append(p.steps, step{command: slices.Concat(made("bun", "run"), cwd, made(script))})
			p.reason = "Bun would not run the same scripts as Yarn did"
		}
	}
	head := made("bun", "pm", command)
	if command == "publish" {
		head = made("bun", command)
	}
	run(before)
	p.steps = append(p.steps, step{command: slices.Concat(head, cwd, rest)})
	run(after)
	return p, nil
}

// valueOf removes a flag from those of Bun, and returns its value.
func valueOf(flags *[]word, name string) (value word, ok bool) {
	i := slices.IndexFunc(*flags, func(w word) bool { return w.is(name) })
	if i < 0 || i+1 == len(*flags) {
		return word{}, false
	}
	value = (*flags)[i+1]
	*flags = slices.Delete(*flags, i, i+2)
	return value, true
}

func hasFlag(flags []word, name string) bool {
	return slices.ContainsFunc(flags, func(w word) bool { return w.is(name) })
}

func (c call) pack(words []word) (plan, *refusal) {
	rules := []flagRule{{names: "-f --filename", bun: "--filename", isValued: true}}
	if c.isBerry() {
		rules = []flagRule{{names: "-o --out --filename", bun: "--filename", isValued: true}, {names: "-n --dry-run", bun: "--dry-run"}}
	}
	flags, operands, refused := c.translateFlags(rules, words)
	if refused == nil && (len(operands) > 0 || c.isRead) {
		refused = c.refuseCommand(made("pack"))
	}
	if refused != nil {
		return plan{}, refused
	}
	r, refused := c.newShipment("pack")
	if refused != nil {
		return plan{}, refused
	}
	given, isGiven := valueOf(&flags, "--filename")
	if hasFlag(flags, "--dry-run") || c.at.IsDocument && !isGiven {
		return r.plan("pack", nil, flags)
	}
	file, first, refused := r.tarball(given, isGiven)
	if refused != nil {
		return plan{}, refused
	}
	return r.plan("pack", first, append(made("--filename"), file))
}

// tarball returns the word that makes Bun write the file that Yarn wrote, and what must run before that.
func (r shipment) tarball(given word, isGiven bool) (file word, first []step, refused *refusal) {
	base := r.where.folder // what Yarn takes the name as relative to
	switch {
	case !isGiven && r.isBerry():
		given, base = made("package.tgz")[0], r.pkg.Path
	case !isGiven:
		given, base = made("%s-v%v.tgz")[0], r.pkg.Path
	case !r.isBerry() && r.where.written != nil:
		base = r.folder
	}
	// Bun 1.5 takes the name as relative to the package, and the earlier ones to the root.
	isSameBase := base == r.pkg.Path && (!r.Target.IsOld() || r.isRoot(r.pkg))
	isSameBase = isSameBase || base == "" && r.where.isHere && (len(r.active()) == 1 || !r.Target.IsOld())
	isAbsolute := strings.HasPrefix(given.value, "/") || !given.isFixed && given.fixedPrefix() == ""
	hasPlaceholders := (r.isBerry() || !isGiven) && (strings.Contains(given.value, "%s") || strings.Contains(given.value, "%v"))
	from, isKnown := r.pathTo(base)
	if !given.isFixed && (hasPlaceholders || !isSameBase && !isAbsolute) || hasPlaceholders && r.pkg.Name == "" ||
		!isSameBase && !isAbsolute && (base == "" || !isKnown || !from.isFixed) {
		return file, nil, refuseForm("packs into a file whose path is not known here", "write `bun pm pack --filename FILE`")
	}
	folder := path.Dir(given.value)
	if r.isBerry() && given.isFixed && !wordlist.Among(folder, ". .. ../.. /tmp") && !strings.Contains(folder, "%") {
		if !isAbsolute {
			folder = path.Join(cmp.Or(from.value, "."), folder)
		}
		first = []step{{command: made("mkdir", "-p", folder)}}
	}
	if !hasPlaceholders && (isSameBase || isAbsolute) {
		return given, first, nil
	}
	text := escape(given.value, '"')
	if !isSameBase && !isAbsolute {
		text = "$PWD/" + escape(path.Join(from.value, given.value), '"')
	}
	if hasPlaceholders {
		slug := strings.Replace(r.pkg.Name, "/", "-", 1)
		if !r.isBerry() {
			slug = strings.TrimPrefix(slug, "@")
		}
		text = strings.NewReplacer("%s", escape(slug, '"'), "%v", r.currentVersion()).Replace(text)
	}
	return spelled(`"` + text + `"`), first, nil
}

// currentVersion returns shell text that expands to the package's version when the call runs.
func (r shipment) currentVersion() string {
	if r.isScript() && r.at.Folder == r.pkg.Path && !r.Target.IsOld() && r.start == 0 && r.depth == 0 {
		return "${npm_package_version}" // nothing has changed it since the script started
	}
	cwd, _ := r.cwdFlag() // plan reports a refusal
	return "$(" + r.spell(slices.Concat(made("bun", "pm", "pkg", "get"), cwd, made("version"))) + ` | tr -d '"')`
}

func (c call) publish(words []word) (plan, *refusal) {
	rules := []flagRule{
		{names: "--access", bun: "--access", isValued: true},
		{names: "--tag", bun: "--tag", isValued: true},
		{names: "--otp", bun: "--otp", isValued: true},
	}
	if c.isBerry() {
		rules = append(rules, flagRule{names: "-n --dry-run", bun: "--dry-run"})
		if c.Target != release.V12 {
			rules = append(rules, flagRule{names: "--tolerate-republish", bun: "--tolerate-republish"})
		}
	} else {
		rules = append(append(rules, flagRule{names: "--registry", bun: "--registry", isValued: true}), versionFlags...)
	}
	flags, operands, refused := c.translateFlags(rules, words)
	switch {
	case refused != nil:
		return plan{}, refused
	case len(operands) == 1 && !c.isBerry() && !strings.HasSuffix(operands[0].value, "gz") && c.where.isHere:
		c, _ = c.under(operands[0]) // from the shell's folder, that cannot fail
	case len(operands) > 0:
		return plan{}, c.refuseCommand(made("publish"))
	}
	r, refused := c.newShipment("publish")
	if refused != nil {
		return plan{}, refused
	}
	var bump plan
	if increment := cutIncrement(&flags); increment != nil {
		if bump, refused = r.bump(append(increment, made("--allow-same-version")...), &flags); refused != nil {
			return plan{}, refused
		}
	}
	cutVersionFlags(&flags)
	if _, hasTag := r.pkg.Fields.Get("publishConfig.tag"); hasTag && !hasFlag(flags, "--tag") {
		flags = append(flags, made("--tag", "latest")...) // Yarn ignores that field, and Bun does not
	}
	return r.plan("publish", bump.steps, flags)
}

// publishAtOnce returns one command for steps that each publish a workspace in the same way, if Bun has one.
func (c call) publishAtOnce(workspaces []*Workspace, steps []step) ([]word, bool) {
	if c.Target.IsOld() || len(steps) != len(workspaces) || len(steps) < 2 {
		return nil, false
	}
	var flags []word
	for i, s := range steps {
		own := slices.Clone(s.command)
		valueOf(&own, "--cwd")
		isSame := len(own) > 1 && own[0].is("bun") && own[1].is("publish") && (i == 0 || slices.Equal(values(own[2:]), values(flags)))
		if !isSame || workspaces[i].IsPrivate || workspaces[i].Name == "" {
			return nil, false
		}
		flags = own[2:]
	}
	choice := made("--filter", "*") // which leaves the private ones out
	if public := where(c.Workspaces, func(w *Workspace) bool { return !w.IsPrivate }); len(public) != len(workspaces) {
		choice = nil
		for _, w := range workspaces {
			choice = append(choice, made("--filter", w.Name)...)
		}
	}
	return slices.Concat(made("bun", "publish"), choice, flags), true
}
