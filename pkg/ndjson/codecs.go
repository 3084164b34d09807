package ndjson

import (
	"slices"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/pkg/model"
)

// A codec reads and writes the members of one type of record.
type codec struct {
	read func(*jsonio.Lexer) model.Record
	// write reports false for a record of another Go type.
	write func([]byte, model.Record) ([]byte, bool)
}

func codecOf[T any, R interface {
	*T
	model.Record
}](o object[T]) codec {
	return codec{
		read: func(l *jsonio.Lexer) model.Record {
			v := new(T)
			o.read(l, v)
			return R(v)
		},
		write: func(b []byte, r model.Record) ([]byte, bool) {
			v, ok := r.(R)
			if !ok {
				return b, false
			}
			return o.appendMembers(b, v), true
		},
	}
}

var codecs = map[string]codec{
	"begin":     codecOf(beginFields),
	"entry":     codecOf(entryFields),
	"workspace": codecOf(workspaceFields),
	"settings":  codecOf(settingsFields),
	"meta":      codecOf(metaFields),
	"edge":      codecOf(edgeFields),
	"key":       codecOf(keyFields),
	"layout":    codecOf(layoutFields),
	"edit":      codecOf(editFields),
	"warning":   codecOf(warningFields),
	"use":       codecOf(useFields),
	"todo":      codecOf(todoFields),
	"need":      codecOf(needFields),
	"mention":   codecOf(mentionFields),
	"permit":    codecOf(permitFields),
	"option":    codecOf(optionFields),
	"patch":     codecOf(patchFields),
	"end":       codecOf(object[model.End]{}),
}

var sourceFields = object[model.Source]{
	text("file", func(v *model.Source) *string { return &v.File }),
	number("line", func(v *model.Source) *int { return &v.Line }),
}

var manifestFields = object[model.Manifest]{
	pairs("dependencies", func(v *model.Manifest) *model.Pairs { return &v.Dependencies }),
	pairs("devDependencies", func(v *model.Manifest) *model.Pairs { return &v.DevDependencies }),
	pairs("optionalDependencies", func(v *model.Manifest) *model.Pairs { return &v.OptionalDependencies }),
	pairs("peerDependencies", func(v *model.Manifest) *model.Pairs { return &v.PeerDependencies }),
	texts("optionalPeers", func(v *model.Manifest) *[]string { return &v.OptionalPeers }),
	texts("bundled", func(v *model.Manifest) *[]string { return &v.Bundled }),
	bin("bin", func(v *model.Manifest) *model.Bin { return &v.Bin }),
	text("binDir", func(v *model.Manifest) *string { return &v.BinDir }),
	texts("os", func(v *model.Manifest) *[]string { return &v.OS }),
	texts("cpu", func(v *model.Manifest) *[]string { return &v.CPU }),
	texts("libc", func(v *model.Manifest) *[]string { return &v.Libc }),
	flag("hasInstallScript", func(v *model.Manifest) *bool { return &v.HasInstallScript }),
}

var ruleFields = object[model.Rule]{
	text("parent", func(v *model.Rule) *string { return &v.Parent }),
	text("selector", func(v *model.Rule) *string { return &v.Selector }),
	text("value", func(v *model.Rule) *string { return &v.Value }),
	number("line", func(v *model.Rule) *int { return &v.Line }),
}

var commentFields = object[model.Comment]{
	text("field", func(v *model.Comment) *string { return &v.Field }),
	text("key", func(v *model.Comment) *string { return &v.Key }),
	number("line", func(v *model.Comment) *int { return &v.Line }),
}

var repeatFields = object[model.Repeat]{
	texts("path", func(v *model.Repeat) *[]string { return &v.Path }),
	number("line", func(v *model.Repeat) *int { return &v.Line }),
}

var catalogFields = object[model.Catalog]{
	text("name", func(v *model.Catalog) *string { return &v.Name }),
	pairs("ranges", func(v *model.Catalog) *model.Pairs { return &v.Ranges }),
}

var extensionFields = slices.Concat(
	object[model.Extension]{
		text("selector", func(v *model.Extension) *string { return &v.Selector }),
	},
	embedded(func(v *model.Extension) *model.Manifest { return &v.Manifest }, manifestFields),
	embedded(func(v *model.Extension) *model.Source { return &v.Source }, sourceFields),
)

var registryFields = object[model.Registry]{
	text("scope", func(v *model.Registry) *string { return &v.Scope }),
	text("url", func(v *model.Registry) *string { return &v.URL }),
	text("tokenVariable", func(v *model.Registry) *string { return &v.TokenVariable }),
	flag("hasLogin", func(v *model.Registry) *bool { return &v.HasLogin }),
	flag("onlyLogin", func(v *model.Registry) *bool { return &v.OnlyLogin }),
}

var beginFields = object[model.Begin]{
	number("format", func(v *model.Begin) *int { return &v.Format }),
	text("dialect", func(v *model.Begin) *model.Dialect { return &v.Dialect }),
	number("lockfileFormat", func(v *model.Begin) *int { return &v.LockfileFormat }),
	text("root", func(v *model.Begin) *string { return &v.Root }),
	text("lockfile", func(v *model.Begin) *string { return &v.Lockfile }),
}

var entryFields = slices.Concat(
	object[model.Entry]{
		text("id", func(v *model.Entry) *string { return &v.ID }),
		text("kind", func(v *model.Entry) *model.Kind { return &v.Kind }),
		text("name", func(v *model.Entry) *string { return &v.Name }),
		text("version", func(v *model.Entry) *string { return &v.Version }),
		texts("patterns", func(v *model.Entry) *[]string { return &v.Patterns }),
		text("resolved", func(v *model.Entry) *string { return &v.Resolved }),
		text("commit", func(v *model.Entry) *string { return &v.Commit }),
		text("integrity", func(v *model.Entry) *string { return &v.Integrity }),
		texts("patches", func(v *model.Entry) *[]string { return &v.Patches }),
	},
	embedded(func(v *model.Entry) *model.Manifest { return &v.Manifest }, manifestFields),
	embedded(func(v *model.Entry) *model.Source { return &v.Source }, sourceFields),
)

var workspaceFields = slices.Concat(
	object[model.Workspace]{
		text("id", func(v *model.Workspace) *string { return &v.ID }),
		text("path", func(v *model.Workspace) *string { return &v.Path }),
		text("name", func(v *model.Workspace) *string { return &v.Name }),
		text("version", func(v *model.Workspace) *string { return &v.Version }),
		texts("trustedDependencies", func(v *model.Workspace) *[]string { return &v.TrustedDependencies }),
		texts("globs", func(v *model.Workspace) *[]string { return &v.Globs }),
		text("skipped", func(v *model.Workspace) *string { return &v.Skipped }),
	},
	embedded(func(v *model.Workspace) *model.Manifest { return &v.Manifest }, manifestFields),
	embedded(func(v *model.Workspace) *model.Source { return &v.Source }, sourceFields),
	object[model.Workspace]{
		numbers("lines", func(v *model.Workspace) *map[string]int { return &v.Lines }),
		objects("comments", func(v *model.Workspace) *[]model.Comment { return &v.Comments }, commentFields),
		objects("repeats", func(v *model.Workspace) *[]model.Repeat { return &v.Repeats }, repeatFields),
		flag("hasLifecycleScript", func(v *model.Workspace) *bool { return &v.HasLifecycleScript }),
	},
)

var settingsFields = object[model.Settings]{
	text("registry", func(v *model.Settings) *string { return &v.Registry }),
	pairs("scopes", func(v *model.Settings) *model.Pairs { return &v.Scopes }),
	objects("resolutions", func(v *model.Settings) *[]model.Rule { return &v.Resolutions }, ruleFields),
	flag("hasOverrides", func(v *model.Settings) *bool { return &v.HasOverrides }),
	objects("overrides", func(v *model.Settings) *[]model.Rule { return &v.Overrides }, ruleFields),
	objects("catalogs", func(v *model.Settings) *[]model.Catalog { return &v.Catalogs }, catalogFields),
	objects("bunCatalogs", func(v *model.Settings) *[]model.Catalog { return &v.BunCatalogs }, catalogFields),
	objects("extensions", func(v *model.Settings) *[]model.Extension { return &v.Extensions }, extensionFields),
	objects("bunExtensions", func(v *model.Settings) *[]model.Extension { return &v.BunExtensions }, extensionFields),
	pairs("patchedDependencies", func(v *model.Settings) *model.Pairs { return &v.PatchedDependencies }),
	flag("hasTrustedDependencies", func(v *model.Settings) *bool { return &v.HasTrustedDependencies }),
	text("workspacesForm", func(v *model.Settings) *string { return &v.WorkspacesForm }),
	flag("bunIgnoresWorkspaces", func(v *model.Settings) *bool { return &v.BunIgnoresWorkspaces }),
	flag("yarnIgnoresWorkspaces", func(v *model.Settings) *bool { return &v.YarnIgnoresWorkspaces }),
	objects("unknownToBun", func(v *model.Settings) *[]model.Registry { return &v.UnknownToBun }, registryFields),
}

var metaFields = slices.Concat(
	object[model.Meta]{
		text("id", func(v *model.Meta) *string { return &v.ID }),
		text("name", func(v *model.Meta) *string { return &v.Name }),
		text("tarball", func(v *model.Meta) *string { return &v.Tarball }),
		text("integrity", func(v *model.Meta) *string { return &v.Integrity }),
		text("tag", func(v *model.Meta) *string { return &v.Tag }),
		flag("dependsOnNodeGyp", func(v *model.Meta) *bool { return &v.DependsOnNodeGyp }),
		flag("missing", func(v *model.Meta) *bool { return &v.Missing }),
		objects("comments", func(v *model.Meta) *[]model.Comment { return &v.Comments }, commentFields),
	},
	embedded(func(v *model.Meta) *model.Manifest { return &v.Manifest }, manifestFields),
)

var edgeFields = object[model.Edge]{
	text("from", func(v *model.Edge) *string { return &v.From }),
	text("name", func(v *model.Edge) *string { return &v.Name }),
	text("range", func(v *model.Edge) *string { return &v.Range }),
	text("group", func(v *model.Edge) *model.Group { return &v.Group }),
	text("to", func(v *model.Edge) *string { return &v.To }),
	flag("bundled", func(v *model.Edge) *bool { return &v.Bundled }),
	text("resolution", func(v *model.Edge) *string { return &v.Resolution }),
	flag("unmet", func(v *model.Edge) *bool { return &v.Unmet }),
	flag("metInYarn", func(v *model.Edge) *bool { return &v.MetInYarn }),
}

var keyFields = object[model.Key]{
	text("key", func(v *model.Key) *string { return &v.Key }),
	text("id", func(v *model.Key) *string { return &v.ID }),
	flag("bundled", func(v *model.Key) *bool { return &v.Bundled }),
	text("path", func(v *model.Key) *string { return &v.Path }),
}

var layoutFields = object[model.Layout]{
	text("bun", func(v *model.Layout) *string { return &v.Bun }),
	objects("overrides", func(v *model.Layout) *[]model.Rule { return &v.Overrides }, ruleFields),
	objects("catalogs", func(v *model.Layout) *[]model.Catalog { return &v.Catalogs }, catalogFields),
	texts("trustedDependencies", func(v *model.Layout) *[]string { return &v.TrustedDependencies }),
	pairs("patchedDependencies", func(v *model.Layout) *model.Pairs { return &v.PatchedDependencies }),
	pairs("names", func(v *model.Layout) *model.Pairs { return &v.Names }),
}

var editFields = object[model.Edit]{
	text("file", func(v *model.Edit) *string { return &v.File }),
	texts("path", func(v *model.Edit) *[]string { return &v.Path }),
	anyJSON("value", func(v *model.Edit) *string { return &v.Value }),
	flag("remove", func(v *model.Edit) *bool { return &v.Remove }),
	flag("keepLast", func(v *model.Edit) *bool { return &v.KeepLast }),
	texts("moveTo", func(v *model.Edit) *[]string { return &v.MoveTo }),
	flag("sorted", func(v *model.Edit) *bool { return &v.Sorted }),
	text("reason", func(v *model.Edit) *string { return &v.Reason }),
}

var warningFields = slices.Concat(
	object[model.Warning]{
		text("id", func(v *model.Warning) *string { return &v.ID }),
		text("stage", func(v *model.Warning) *string { return &v.Stage }),
		text("message", func(v *model.Warning) *string { return &v.Message }),
	},
	embedded(func(v *model.Warning) *model.Source { return &v.Source }, sourceFields),
)
