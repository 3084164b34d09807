package ndjson

import (
	"slices"

	"yarn2bun/pkg/model"
)

// This file lists the fields of each record, in the order in which they are written.

func sourceFields() object[model.Source] {
	return object[model.Source]{
		text("file", func(v *model.Source) *string { return &v.File }),
		number("line", func(v *model.Source) *int { return &v.Line }),
	}
}

func manifestFields() object[model.Manifest] {
	return object[model.Manifest]{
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
}

func ruleFields() object[model.Rule] {
	return object[model.Rule]{
		text("parent", func(v *model.Rule) *string { return &v.Parent }),
		text("selector", func(v *model.Rule) *string { return &v.Selector }),
		text("value", func(v *model.Rule) *string { return &v.Value }),
		number("line", func(v *model.Rule) *int { return &v.Line }),
	}
}

func commentFields() object[model.Comment] {
	return object[model.Comment]{
		text("field", func(v *model.Comment) *string { return &v.Field }),
		text("key", func(v *model.Comment) *string { return &v.Key }),
		number("line", func(v *model.Comment) *int { return &v.Line }),
	}
}

func repeatFields() object[model.Repeat] {
	return object[model.Repeat]{
		texts("path", func(v *model.Repeat) *[]string { return &v.Path }),
		number("line", func(v *model.Repeat) *int { return &v.Line }),
	}
}

func catalogFields() object[model.Catalog] {
	return object[model.Catalog]{
		text("name", func(v *model.Catalog) *string { return &v.Name }),
		pairs("ranges", func(v *model.Catalog) *model.Pairs { return &v.Ranges }),
	}
}

func extensionFields() object[model.Extension] {
	return slices.Concat(
		object[model.Extension]{
			text("selector", func(v *model.Extension) *string { return &v.Selector }),
		},
		embedded(func(v *model.Extension) *model.Manifest { return &v.Manifest }, manifestFields()),
		embedded(func(v *model.Extension) *model.Source { return &v.Source }, sourceFields()),
	)
}

func registryFields() object[model.Registry] {
	own := object[model.Registry]{
		text("scope", func(v *model.Registry) *string { return &v.Scope }),
		text("url", func(v *model.Registry) *string { return &v.URL }),
		text("tokenVariable", func(v *model.Registry) *string { return &v.TokenVariable }),
		flag("hasLogin", func(v *model.Registry) *bool { return &v.HasLogin }),
		flag("onlyLogin", func(v *model.Registry) *bool { return &v.OnlyLogin }),
		text("authVariable", func(v *model.Registry) *string { return &v.AuthVariable }),
		text("username", func(v *model.Registry) *string { return &v.Username }),
		text("passwordVariable", func(v *model.Registry) *string { return &v.PasswordVariable }),
		text("encodedPasswordVariable", func(v *model.Registry) *string { return &v.EncodedPasswordVariable }),
		text("gap", func(v *model.Registry) *model.Gap { return &v.Gap }),
		texts("bun", func(v *model.Registry) *[]string { return &v.Bun }),
		text("editIn", func(v *model.Registry) *string { return &v.EditIn }),
		text("detail", func(v *model.Registry) *string { return &v.Detail }),
	}
	return slices.Concat(own, embedded(func(v *model.Registry) *model.Source { return &v.Source }, sourceFields()))
}

func beginFields() object[model.Begin] {
	return object[model.Begin]{
		number("format", func(v *model.Begin) *int { return &v.Format }),
		text("dialect", func(v *model.Begin) *model.Dialect { return &v.Dialect }),
		number("lockfileFormat", func(v *model.Begin) *int { return &v.LockfileFormat }),
		text("root", func(v *model.Begin) *string { return &v.Root }),
		text("lockfile", func(v *model.Begin) *string { return &v.Lockfile }),
	}
}

func entryFields() object[model.Entry] {
	return slices.Concat(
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
		embedded(func(v *model.Entry) *model.Manifest { return &v.Manifest }, manifestFields()),
		embedded(func(v *model.Entry) *model.Source { return &v.Source }, sourceFields()),
	)
}

func workspaceFields() object[model.Workspace] {
	return slices.Concat(
		object[model.Workspace]{
			text("id", func(v *model.Workspace) *string { return &v.ID }),
			text("path", func(v *model.Workspace) *string { return &v.Path }),
			text("name", func(v *model.Workspace) *string { return &v.Name }),
			text("version", func(v *model.Workspace) *string { return &v.Version }),
			texts("trustedDependencies", func(v *model.Workspace) *[]string { return &v.TrustedDependencies }),
			texts("globs", func(v *model.Workspace) *[]string { return &v.Globs }),
			text("skipped", func(v *model.Workspace) *string { return &v.Skipped }),
		},
		embedded(func(v *model.Workspace) *model.Manifest { return &v.Manifest }, manifestFields()),
		embedded(func(v *model.Workspace) *model.Source { return &v.Source }, sourceFields()),
		object[model.Workspace]{
			numbers("lines", func(v *model.Workspace) *map[string]int { return &v.Lines }),
			objects("comments", func(v *model.Workspace) *[]model.Comment { return &v.Comments }, commentFields()),
			objects("repeats", func(v *model.Workspace) *[]model.Repeat { return &v.Repeats }, repeatFields()),
			flag("hasLifecycleScript", func(v *model.Workspace) *bool { return &v.HasLifecycleScript }),
		},
	)
}

func settingsFields() object[model.Settings] {
	return object[model.Settings]{
		text("registry", func(v *model.Settings) *string { return &v.Registry }),
		pairs("scopes", func(v *model.Settings) *model.Pairs { return &v.Scopes }),
		objects("resolutions", func(v *model.Settings) *[]model.Rule { return &v.Resolutions }, ruleFields()),
		flag("hasOverrides", func(v *model.Settings) *bool { return &v.HasOverrides }),
		objects("overrides", func(v *model.Settings) *[]model.Rule { return &v.Overrides }, ruleFields()),
		objects("catalogs", func(v *model.Settings) *[]model.Catalog { return &v.Catalogs }, catalogFields()),
		objects("bunCatalogs", func(v *model.Settings) *[]model.Catalog { return &v.BunCatalogs }, catalogFields()),
		objects("extensions", func(v *model.Settings) *[]model.Extension { return &v.Extensions }, extensionFields()),
		objects("bunExtensions", func(v *model.Settings) *[]model.Extension { return &v.BunExtensions }, extensionFields()),
		pairs("patchedDependencies", func(v *model.Settings) *model.Pairs { return &v.PatchedDependencies }),
		flag("hasTrustedDependencies", func(v *model.Settings) *bool { return &v.HasTrustedDependencies }),
		text("workspacesForm", func(v *model.Settings) *string { return &v.WorkspacesForm }),
		flag("bunIgnoresWorkspaces", func(v *model.Settings) *bool { return &v.BunIgnoresWorkspaces }),
		flag("yarnIgnoresWorkspaces", func(v *model.Settings) *bool { return &v.YarnIgnoresWorkspaces }),
		objects("unknownToBun", func(v *model.Settings) *[]model.Registry { return &v.UnknownToBun }, registryFields()),
	}
}

func metaFields() object[model.Meta] {
	return slices.Concat(
		object[model.Meta]{
			text("id", func(v *model.Meta) *string { return &v.ID }),
			text("name", func(v *model.Meta) *string { return &v.Name }),
			text("tarball", func(v *model.Meta) *string { return &v.Tarball }),
			text("integrity", func(v *model.Meta) *string { return &v.Integrity }),
			text("tag", func(v *model.Meta) *string { return &v.Tag }),
			flag("private", func(v *model.Meta) *bool { return &v.Private }),
			flag("dependsOnNodeGyp", func(v *model.Meta) *bool { return &v.DependsOnNodeGyp }),
			flag("missing", func(v *model.Meta) *bool { return &v.Missing }),
			objects("comments", func(v *model.Meta) *[]model.Comment { return &v.Comments }, commentFields()),
		},
		embedded(func(v *model.Meta) *model.Manifest { return &v.Manifest }, manifestFields()),
	)
}

func edgeFields() object[model.Edge] {
	return object[model.Edge]{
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
}

func keyFields() object[model.Key] {
	return object[model.Key]{
		text("key", func(v *model.Key) *string { return &v.Key }),
		text("id", func(v *model.Key) *string { return &v.ID }),
		flag("bundled", func(v *model.Key) *bool { return &v.Bundled }),
		text("path", func(v *model.Key) *string { return &v.Path }),
	}
}

func layoutFields() object[model.Layout] {
	return object[model.Layout]{
		text("bun", func(v *model.Layout) *string { return &v.Bun }),
		objects("overrides", func(v *model.Layout) *[]model.Rule { return &v.Overrides }, ruleFields()),
		objects("catalogs", func(v *model.Layout) *[]model.Catalog { return &v.Catalogs }, catalogFields()),
		texts("trustedDependencies", func(v *model.Layout) *[]string { return &v.TrustedDependencies }),
		pairs("patchedDependencies", func(v *model.Layout) *model.Pairs { return &v.PatchedDependencies }),
		pairs("names", func(v *model.Layout) *model.Pairs { return &v.Names }),
	}
}

func editFields() object[model.Edit] {
	return object[model.Edit]{
		text("file", func(v *model.Edit) *string { return &v.File }),
		texts("path", func(v *model.Edit) *[]string { return &v.Path }),
		anyJSON("value", func(v *model.Edit) *string { return &v.Value }),
		flag("remove", func(v *model.Edit) *bool { return &v.Remove }),
		flag("keepLast", func(v *model.Edit) *bool { return &v.KeepLast }),
		texts("moveTo", func(v *model.Edit) *[]string { return &v.MoveTo }),
		flag("sorted", func(v *model.Edit) *bool { return &v.Sorted }),
		text("reason", func(v *model.Edit) *string { return &v.Reason }),
	}
}

func warningFields() object[model.Warning] {
	return slices.Concat(
		object[model.Warning]{
			text("id", func(v *model.Warning) *string { return &v.ID }),
			text("stage", func(v *model.Warning) *string { return &v.Stage }),
			text("message", func(v *model.Warning) *string { return &v.Message }),
			text("feature", func(v *model.Warning) *string { return &v.Feature }),
		},
		embedded(func(v *model.Warning) *model.Source { return &v.Source }, sourceFields()),
	)
}
