package finding

import "yarn2bun/pkg/model"

// The causes that concern the move as a whole.
var (
	NotConverted = define(Cause{
		ID:     "project-not-converted",
		What:   "the project in {1} stays on Yarn, since it cannot be converted: {2}",
		Advice: "{3}",
		Why:    "With `--all`, a project that cannot be converted stays on Yarn, and the others are moved.",
		Remedy: "Run `yarn2bun --switch` in its folder to see every error, and move it once they are mended.",
	})
	InheritedManager = define(Cause{
		ID: "inherited-package-manager", Stops: model.StopsScript,
		What:   "this project stays on Yarn, which will not start now that the `packageManager` above it names Bun",
		Advice: "give it its own: \"packageManager\": \"{1}\"",
		Why:    "Yarn 1.22 and Corepack read the nearest `packageManager` in a project's folder or above it, and refuse one that names Bun.",
		Remedy: "Name Yarn in the `packageManager` of the nested project, or move that project too.",
	})
	Unnamed = define(Cause{
		ID:     "other",
		What:   "{1}",
		Advice: "{2}",
		Why:    "The item comes from a `todo` record without an id, as older releases of `usescan` and other programs write it.",
		Remedy: "Follow the advice of the item.",
	})
)
