package rulecase

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"yarn2bun/internal/testbed"
)

// WriteWithRegistry is Write for a case whose metadata comes from a registry on loopback. Two more names are special:
//
//	registry              the manifests that it publishes, one on each line
//	served/NAME.tgz/FILE  a file in the tarball that it serves at /NAME.tgz
//
// The project uses that registry for every package. $REGISTRY in any file stands for its URL.
func (c *Case) WriteWithRegistry(t *testing.T) (dir string, server *testbed.Registry) {
	server = testbed.NewRegistry(t)
	for manifest := range strings.Lines(c.Take("registry")) {
		server.Publish(manifest)
	}
	c.project(t)
	settings := c.Take(".yarnrc.yml")
	if settings != "" {
		c.Files = append(c.Files, txtar.File{Name: ".yarnrc.yml", Data: []byte("npmRegistryServer: $REGISTRY\n" + settings)})
	}
	c.Files = append(c.Files, txtar.File{Name: ".npmrc", Data: []byte("registry=$REGISTRY\n" + c.Take(".npmrc"))})

	fill := strings.NewReplacer("$REGISTRY", server.URL, registry, server.URL)
	project, tarballs := &Case{}, map[string][]string{}
	for _, file := range c.Files {
		content := fill.Replace(string(file.Data))
		if path, isServed := strings.CutPrefix(file.Name, "served/"); isServed {
			stem, inner, _ := strings.Cut(path, ".tgz/")
			tarballs[stem] = append(tarballs[stem], inner, content)
		} else {
			project.Files = append(project.Files, txtar.File{Name: file.Name, Data: []byte(content)})
		}
	}
	for stem, files := range tarballs {
		server.Serve("/"+stem+".tgz", testbed.Tarball("package", files...))
	}
	return project.Write(t), server
}
