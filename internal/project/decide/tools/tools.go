// Package tools knows which releases of other tools, and which services, fail in a project of Bun.
package tools

import (
	"slices"

	"yarn2bun/internal/npm/semver"
	"yarn2bun/pkg/model"
)

// Changesets is a row too, but what it breaks depends on each package that it publishes.
const (
	Changesets        = "@changesets/cli"
	ChangesetsPublish = "changeset publish"
	// ChangesetsWithBerry are the releases that publish a project of Berry through Yarn.
	ChangesetsWithBerry = ">=3.0.0-0"
	BerryPublish        = "yarn npm publish"
)

// Condition is what must hold of the moved project for a row to apply.
type Condition int

// The conditions.
const (
	Always Condition = iota
	// NamesYarn holds if the tool's file chooses Yarn. The move leaves that, since the tool would refuse "bun".
	NamesYarn
	// NewFormat holds if bun.lock has lockfileVersion 3.
	NewFormat
	// UpdatesNewFormat is NewFormat for a project that an entry of Dependabot's file covers.
	UpdatesNewFormat
	// HasBunfig holds if the project has a bunfig.toml, or gets one.
	HasBunfig
	// HasHooks holds if the project has hooks in the form that husky had up to version 4.
	HasHooks
	// PerPackage marks a row that the decisions about publishing see to.
	PerPackage
)

// Row is one way in which a tool or a service fails.
type Row struct {
	Tool string
	// Package is the one that must be locked, within Versions. It is "" for a service.
	Package, Versions string
	// Files are separated by spaces. If there are any, the project must have one, which is then the place of the item.
	Files string
	// Subcommand, if it is set, is one that the project must call.
	Subcommand string
	If         Condition
	Stops      model.Stops
	// Fails follows the tool's name and version. It and Advice are short clauses without a full stop.
	Fails, Advice string
	// RefusesBun means that the tool does not accept "bun" where its settings name the package manager.
	RefusesBun bool
}

// Rows returns the table. Of the rows of one tool, only the first that applies is listed.
func Rows() []Row {
	const turboFiles, prune = "turbo.json turbo.jsonc", "turbo prune"
	return []Row{
		{
			Tool: "Turborepo", Package: "turbo", Versions: "<1.10.14", Files: turboFiles, Stops: model.StopsScript, RefusesBun: true,
			Fails: "does not start in a project of Bun", Advice: "upgrade turbo to 1.10.14 or later",
		},
		{
			Tool: "Turborepo", Package: "turbo", Versions: "<2.10.13", Subcommand: prune, If: NewFormat, Stops: model.StopsCI,
			Fails: "cannot prune with lockfileVersion 3", Advice: "upgrade turbo to 2.10.13 or later",
		},
		{
			Tool: "Turborepo", Package: "turbo", Versions: "<2.5.0", Subcommand: prune, Stops: model.StopsCI,
			Fails: "cannot prune a project of Bun", Advice: "upgrade turbo to 2.6.3 or later",
		},
		{
			Tool: "Turborepo", Package: "turbo", Versions: "<2.6.3", Subcommand: prune, If: HasBunfig, Stops: model.StopsCI,
			Fails: "leaves bunfig.toml out of what it prunes", Advice: "upgrade turbo to 2.6.3 or later, or copy that file yourself",
		},
		{
			Tool: "Nx", Package: "nx", Versions: ">=21.4.0-0 <23.2.0-0", If: NewFormat, Stops: model.StopsScript,
			Fails: "cannot read lockfileVersion 3", Advice: "upgrade nx to 23.2 or later",
		},
		{
			Tool: "Nx", Package: "nx", Versions: "<19.1.0-0", Files: "nx.json", If: NamesYarn, Stops: model.StopsScript, RefusesBun: true,
			Fails: "crashes on `bun` as cli.packageManager, so that still says yarn", Advice: "upgrade nx to 21.4 or later, and change it",
		},
		{
			Tool: "Nx", Package: "nx", Versions: "<21.4.0-0", Files: "nx.json", Stops: model.StopsScript,
			Fails: "cannot read bun.lock, so its cache and its tasks do not see the dependencies", Advice: "upgrade nx to 21.4 or later",
		},
		{
			Tool: "Lerna", Package: "lerna", Versions: "<10.0.0-0", Subcommand: "lerna bootstrap", Stops: model.StopsScript,
			RefusesBun: true, Fails: "does not know Bun, and installs with npm", Advice: "call `bun install` in its place",
		},
		{
			Tool: "Angular CLI", Package: "@angular/cli", Versions: "<17.2.0-0", Files: "angular.json", If: NamesYarn,
			Stops: model.StopsScript, RefusesBun: true, Fails: "refuses `bun` as cli.packageManager, so that still says yarn",
			Advice: "upgrade @angular/cli to 17.2 or later and change it, or remove it and add packages with `bun add`",
		},
		{
			Tool: "Changesets", Package: Changesets, Versions: "*", If: PerPackage, Stops: model.StopsCI,
			Fails:  "publishes through npm, which keeps `workspace:` and `catalog:` ranges and does not apply `publishConfig`",
			Advice: "publish with `bun publish`, and then run `changeset tag`",
		},
		{
			Tool: "husky", Package: "husky", Versions: ">=4.0.0-0 <5.0.0-0", If: HasHooks, Stops: model.StopsScript,
			Fails: "skips every hook if Bun has installed it", Advice: "upgrade husky to 9, and move the hooks to the folder .husky",
		},
		{
			Tool: "semantic-release-yarn", Package: "semantic-release-yarn", Versions: "*", Stops: model.StopsCI,
			Fails: "publishes with Yarn", Advice: "use @semantic-release/npm, or run `bun publish` from @semantic-release/exec",
		},
		{
			Tool: "Vercel", Files: "vercel.json vercel.ts now.json .vercelignore .vercel/project.json", If: NewFormat, Stops: model.StopsCI,
			Fails:  "installs with Bun 1.3, which cannot read lockfileVersion 3 and chooses versions afresh",
			Advice: "install with a later Bun in installCommand",
		},
		{
			Tool: "Dependabot", Files: ".github/dependabot.yml .github/dependabot.yaml", If: UpdatesNewFormat, Stops: model.StopsNothing,
			Fails: "cannot read lockfileVersion 3", Advice: "update the dependencies in another way",
		},
	}
}

// IsAboutFormat reports whether the row applies only to lockfileVersion 3.
func (r Row) IsAboutFormat() bool { return r.If == NewFormat || r.If == UpdatesNewFormat }

// Affects reports whether the row is about a version of its package.
func (r Row) Affects(version string) bool {
	return semver.ParseRange(r.Versions).Spans(semver.ParseLoose(version))
}

// KnowsBun reports whether a tool accepts "bun" as its package manager in all the versions that the project has locked.
// name is that of its package, such as "nx", "@angular/cli" or "lerna".
func KnowsBun(name string, lockedVersions []string) bool {
	return !slices.ContainsFunc(Rows(), func(r Row) bool {
		return r.Package == name && r.RefusesBun && slices.ContainsFunc(lockedVersions, r.Affects)
	})
}
