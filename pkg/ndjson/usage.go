package ndjson

import (
	"slices"

	"yarn2bun/pkg/model"
)

func useFields() object[model.Use] {
	return slices.Concat(
		object[model.Use]{
			text("kind", func(v *model.Use) *model.UseKind { return &v.Kind }),
		},
		embedded(func(v *model.Use) *model.Source { return &v.Source }, sourceFields()),
		object[model.Use]{
			number("column", func(v *model.Use) *int { return &v.Column }),
			text("text", func(v *model.Use) *string { return &v.Text }),
			text("replacement", func(v *model.Use) *string { return &v.Replacement }),
			text("reason", func(v *model.Use) *string { return &v.Reason }),
		},
	)
}

func todoFields() object[model.Todo] {
	return slices.Concat(
		object[model.Todo]{
			text("id", func(v *model.Todo) *string { return &v.ID }),
			text("stops", func(v *model.Todo) *model.Stops { return &v.Stops }),
		},
		embedded(func(v *model.Todo) *model.Source { return &v.Source }, sourceFields()),
		object[model.Todo]{
			text("what", func(v *model.Todo) *string { return &v.What }),
			text("advice", func(v *model.Todo) *string { return &v.Advice }),
		},
	)
}

func needFields() object[model.Need] {
	return slices.Concat(
		object[model.Need]{
			text("kind", func(v *model.Need) *model.NeedKind { return &v.Kind }),
			text("name", func(v *model.Need) *string { return &v.Name }),
			text("folder", func(v *model.Need) *string { return &v.Folder }),
			flag("dev", func(v *model.Need) *bool { return &v.Dev }),
		},
		embedded(func(v *model.Need) *model.Source { return &v.Source }, sourceFields()),
	)
}

func mentionFields() object[model.Mention] {
	return slices.Concat(
		embedded(func(v *model.Mention) *model.Source { return &v.Source }, sourceFields()),
		object[model.Mention]{
			number("count", func(v *model.Mention) *int { return &v.Count }),
		},
	)
}
