package ndjson

import (
	"slices"

	"yarn2bun/pkg/model"
)

func permitFields() object[model.Permit] {
	return slices.Concat(
		object[model.Permit]{
			text("name", func(v *model.Permit) *string { return &v.Name }),
			text("version", func(v *model.Permit) *string { return &v.Version }),
			flag("allowed", func(v *model.Permit) *bool { return &v.Allowed }),
		},
		embedded(func(v *model.Permit) *model.Source { return &v.Source }, sourceFields()),
	)
}

func optionFields() object[model.Option] {
	return slices.Concat(
		object[model.Option]{
			text("name", func(v *model.Option) *string { return &v.Name }),
			anyJSON("value", func(v *model.Option) *string { return &v.Value }),
			text("reason", func(v *model.Option) *string { return &v.Reason }),
		},
		embedded(func(v *model.Option) *model.Source { return &v.Source }, sourceFields()),
	)
}
