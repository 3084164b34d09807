// Package hosting translates the commands in the settings of services that build a project: Netlify, Vercel and
// CodeSandbox. It claims no file, so whatever else names Yarn in them is listed.
package hosting

import (
	"path"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"yarn2bun/internal/project/jsontree"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/internal/project/usage/automation"
	"yarn2bun/internal/text/span"
	"yarn2bun/pkg/model"
)

// Finder is the usage.Finder for netlify.toml, vercel.json and .codesandbox/tasks.json.
type Finder struct{}

// Wants implements usage.Finder.
func (Finder) Wants(file string) bool {
	return path.Base(file) == "netlify.toml" || path.Base(file) == "vercel.json" || strings.HasSuffix("/"+file, "/.codesandbox/tasks.json")
}

// Find implements usage.Finder.
func (Finder) Find(f *usage.File) {
	folder := path.Dir(f.Path)
	switch name := path.Base(f.Path); {
	case automation.NestedProject(f.Project, folder):
	case name == "netlify.toml":
		findNetlify(f, folder)
	case name == "vercel.json":
		settings := jsontree.Parse(f.Text)
		for _, key := range []string{"installCommand", "buildCommand", "devCommand", "ignoreCommand"} {
			translateJSON(f, settings.Get(key), folder)
		}
	default:
		findCodeSandbox(f, path.Dir(folder))
	}
}

// translateJSON translates a string, and reports whether its command needs Bun.
func translateJSON(f *usage.File, command jsontree.Node, folder string) bool {
	if command.Text() == "" {
		return false
	}
	s, ok := span.JSON(f.Text, command.Start(), command.End())
	if !ok {
		return false
	}
	shell := automation.Translate(f.Project, s.Value, script.Place{Folder: folder})
	f.Report(s, shell.Result, model.StopsCI)
	return shell.NeedsBun()
}

// findCodeSandbox also lists the sandbox: Netlify and Vercel install Bun when they find bun.lock, but it has an image.
func findCodeSandbox(f *usage.File, folder string) {
	settings := jsontree.Parse(f.Text)
	needsBun := false
	for _, task := range slices.Concat(settings.Get("setupTasks").Items(), settings.Get("tasks").Members()) {
		if command := task.Get("command"); command.Exists() {
			task = command
		}
		needsBun = translateJSON(f, task, folder) || needsBun
	}
	if needsBun {
		advice := "if its image lacks it, add a setup task `npm install -g bun@" + f.Project.Target.Version() + "`"
		f.Leave(model.StopsNothing, 0, "the sandbox needs Bun", advice)
	}
}

func findNetlify(f *usage.File, folder string) {
	var settings struct{ Build struct{ Base string } }
	if toml.Unmarshal([]byte(f.Text), &settings) != nil {
		return
	}
	if settings.Build.Base != "" {
		folder = path.Clean("./" + settings.Build.Base)
	}
	var table string
	var parser unstable.Parser
	for parser.Reset([]byte(f.Text)); parser.NextExpression(); {
		e := parser.Expression()
		var keys []string
		for part := e.Key(); part.Next(); {
			keys = append(keys, string(part.Node().Data))
		}
		if e.Kind != unstable.KeyValue {
			table = keys[0]
			continue
		}
		isCommand := slices.Equal(keys, []string{"command"}) || slices.Equal(keys, []string{"ignore"})
		if isCommand && slices.Contains([]string{"build", "context", "dev"}, table) && e.Value().Kind == unstable.String {
			translateTOML(f, e.Value().Raw, folder)
		}
	}
}

// translateTOML translates the string in a range of the file, unless the new text would need escapes that its style lacks.
func translateTOML(f *usage.File, raw unstable.Range, folder string) {
	start, end := int(raw.Offset), int(raw.Offset+raw.Length)
	s, hasEscapes := span.JSON(f.Text, start, end)
	quote := f.Text[start : start+1]
	if !hasEscapes {
		size := len(quote)
		if strings.HasPrefix(f.Text[start:end], strings.Repeat(quote, 3)) {
			size = 3
		}
		s = span.Plain(f.Text, start+size, end-size)
	}
	shell := automation.Translate(f.Project, s.Value, script.Place{Folder: folder})
	if hasEscapes || !strings.ContainsAny(s.Value+shell.Apply(s.Value), quote+`\`) {
		f.Report(s, shell.Result, model.StopsCI)
	}
}
