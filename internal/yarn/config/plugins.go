package config

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// Plugin is one item of Berry's plugins.
type Plugin struct {
	// Name is that of its package or else of its file, without a scope, such as "plugin-version".
	Name string
	// IsStock means that it is one of Yarn's own. Yarn 4 has them all built in.
	IsStock bool
	model.Source
}

// AllowsScripts reports whether it is LavaMoat's plugin, which runs the install scripts that package.json allows.
func (p Plugin) AllowsScripts() bool { return p.Name == "plugin-allow-scripts" }

const stockPlugins = "catalog compat constraints dlx essentials exec file git github http init interactive-tools jsr link " +
	"nm node-modules npm npm-cli pack patch pnp pnpm stage typescript version workspace-tools"

func (s section) plugins() (plugins []Plugin) {
	for _, list := range s.pluginLists() {
		for _, item := range list.node.Content {
			fields := section{[]layer{{item, list.origin}}, s.env}
			spec := fields.get("spec").text
			file := path.Base(secret.Hide(cmp.Or(item.Value, fields.get("path").text, spec)))
			name := strings.TrimSuffix(file, path.Ext(file))
			if spec != "" && !strings.ContainsAny(spec, ":.") {
				name = path.Base(spec)
			}
			at := model.Source{File: list.File, Line: item.Line}
			plugins = append(plugins, Plugin{Name: name, IsStock: isStock(name, spec), Source: at})
		}
	}
	return plugins
}

// pluginLists returns the list of each file. Unlike other settings, one never hides another.
func (s section) pluginLists() (lists []layer) {
	for _, l := range s.layers {
		if node, _ := member(l.node, "plugins"); node != nil {
			lists = append(lists, layer{node, l.origin})
		}
	}
	return lists
}

// isStock goes by the name and the origin, since Yarn files others' plugins under @yarnpkg too.
func isStock(name, spec string) bool {
	isFromYarn := !strings.Contains(spec, "://") || strings.Contains(spec, "/yarnpkg/berry/")
	return isFromYarn && slices.Contains(strings.Fields(stockPlugins), strings.TrimPrefix(name, "plugin-"))
}
