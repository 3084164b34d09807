package ndjson

import (
	"slices"

	"yarn2bun/pkg/model"
)

func patchFields() object[model.Patch] {
	return slices.Concat(
		object[model.Patch]{
			texts("names", func(v *model.Patch) *[]string { return &v.Names }),
			text("version", func(v *model.Patch) *string { return &v.Version }),
			text("folder", func(v *model.Patch) *string { return &v.Folder }),
		},
		embedded(func(v *model.Patch) *model.Source { return &v.Source }, sourceFields()),
	)
}
