package calls

import (
	"fmt"
	"iter"
	"path"
	"slices"
	"strings"
	"sync"

	"yarn2bun/internal/base/diag"
	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/project/usage"
	"yarn2bun/pkg/model"
)

const writeForBun = "write the calls for Bun, such as `bun install` and `bun run NAME`"

// Rest lists the calls of yarn that no other finder has seen to, and counts the documents that mention it.
// It must be the last finder.
type Rest struct {
	mutex sync.Mutex
	// manifests are the package.json files outside the workspaces whose scripts call yarn.
	manifests []model.Source
	// readers are the places at which a member's code reads its name or version from a variable.
	readers []model.Source
}

// Wants implements usage.Finder.
func (*Rest) Wants(file string) bool {
	name := path.Base(file)
	isData := hasExtension(file, ".png", ".jpg", ".jpeg", ".gif", ".webp", ".ico", ".svg", ".woff", ".woff2", ".ttf", ".mp4",
		".pdf", ".zip", ".gz", ".tgz", ".wasm", ".map", ".snap", ".lock", ".log", ".patch", ".diff", ".css", ".scss", ".csv", ".po")
	isList := strings.HasSuffix(name, "ignore") || name == "CODEOWNERS" || name == ".gitattributes"
	return !isData && !isList && !containsAny(name, ".yarnrc", "-lock.", ".min.")
}

// Find implements usage.Finder.
func (r *Rest) Find(f *usage.File) {
	switch {
	case isDocument(f.Path):
		findMentions(f)
	case f.Claimed:
	case isProgram(f):
		findInProgram(f)
		r.findReader(f)
	case isTaskList(f.Path) && f.Project.Dialect == model.Berry && isOwn(f.Project, f.Path):
		findRenamed(f)
		fallthrough
	default:
		r.findLines(f)
	}
}

func isDocument(file string) bool {
	name := strings.ToUpper(path.Base(file))
	return hasExtension(file, ".md", ".mdx", ".mdc", ".markdown", ".rst", ".adoc", ".html") ||
		hasExtension(file, ".txt") && name != "CMAKELISTS.TXT" ||
		strings.Contains(file, "ISSUE_TEMPLATE/") || slices.Contains([]string{"README", "CONTRIBUTING", ".CURSORRULES"}, name)
}

func findMentions(f *usage.File) {
	name := strings.ToUpper(path.Base(f.Path))
	isHistory := hasAnyPrefix(name, "CHANGELOG", "HISTORY") || strings.HasPrefix(f.Path, ".changeset/")
	if isHistory || !containsAny(f.Text, "yarn", "Yarn") || !isOwn(f.Project, f.Path) {
		return
	}
	first, count := len(f.Text), 0
	for start, line := range lines(f.Text) {
		if !containsAny(line, "yarn", "Yarn") {
			continue
		}
		words := strings.FieldsFunc(strings.ToLower(line), func(r rune) bool { return r < 'a' || r > 'z' })
		if slices.Contains(words, "yarn") {
			first, count = min(first, start), count+1
		}
	}
	if count > 0 {
		f.Mention(first, count)
	}
}

// lines yields each line of text with its offset.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		start := 0
		for line := range strings.Lines(text) {
			if !yield(start, line) {
				return
			}
			start += len(line)
		}
	}
}

// findLines lists the lines that look like calls, in a file of any kind.
func (r *Rest) findLines(f *usage.File) {
	if !strings.Contains(f.Text, "yarn") || !isOwn(f.Project, f.Path) {
		return
	}
	var calls []int
	for start, line := range lines(f.Text) {
		if at := indexOfCall(line); at >= 0 && !f.IsCovered(start+at) {
			calls = append(calls, start+at)
		} else if isMakefile(f.Path) && strings.Contains(line, "yarn.lock") && !isCommentLine(line) {
			f.Leave(stopsOf(f), start, "this names yarn.lock, which goes away", "use bun.lock")
		}
	}
	switch {
	case len(calls) == 0:
	case path.Base(f.Path) == "package.json" && workspaceOf(f) == nil:
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.manifests = append(r.manifests, f.At(calls[0]))
	default:
		f.Leave(stopsOf(f), calls[0], "this calls yarn"+alsoOn(f, calls[1:]), writeForBun)
	}
}

func isMakefile(file string) bool {
	return hasExtension(file, ".mk") || strings.HasSuffix(strings.ToLower(file), "makefile")
}

// indexOfCall returns where a line has yarn at the start of what may be a command, or -1.
func indexOfCall(line string) int {
	if !strings.Contains(line, "yarn") || hasAnyPrefix(strings.TrimSpace(line), "#", "//") {
		return -1
	}
	line = strings.NewReplacer("\t@", "\t ", "\t-", "\t ").Replace(line) // how a Makefile marks a command
	for from := 0; ; {
		n := script.IndexOfYarn(line[from:])
		if n < 0 {
			return -1
		}
		at := from + n
		from = at + len("yarn")
		if before, after := line[:at], line[from:]; startsCommand(before) && continuesCommand(before, after) {
			return at
		}
	}
}

// startsCommand reports whether a command may start after the beginning of a line.
func startsCommand(before string) bool {
	words := strings.Fields(before)
	if len(words) == 0 || strings.ContainsAny(before[len(before)-1:], "\"'(=@>") {
		return true
	}
	last := words[len(words)-1]
	isAfterOperator := strings.ContainsAny(last[len(last)-1:], ":;&|=-)") || strings.Contains(last, "=")
	keywords := []string{"then", "do", "else", "call", "sudo", "exec", "time", "xargs", "run", "RUN", "CMD"}
	return isAfterOperator || slices.Contains(keywords, last)
}

// continuesCommand tells a call from the mere word, as in a list of keywords.
func continuesCommand(before, after string) bool {
	before = strings.ToLower(before)
	key := strings.TrimLeft(before, " \t\"'-")
	isProse := hasAnyPrefix(key, "description", "name", "label", "title", "summary", "message", "keywords")
	if isProse || strings.HasPrefix(after, ":") {
		return false
	}
	hasArgument := len(after) > 1 && after[0] == ' ' && !strings.ContainsAny(after[1:2], "=:\r\n")
	isWholeLine := before != "" && strings.TrimSpace(after) == "" && !strings.ContainsAny(before, `:"'`)
	return hasArgument || isWholeLine || containsAny(before, "command", "cmd", "run", "script", "install", "exec", "sh ", "&&")
}

// alsoOn names the other lines of a file that have the same todo.
func alsoOn(f *usage.File, offsets []int) string {
	var numbers []string
	for _, offset := range offsets {
		numbers = append(numbers, fmt.Sprint(f.At(offset).Line))
	}
	switch numbers = slices.Compact(numbers); len(numbers) {
	case 0:
		return ""
	case 1:
		return ", as does line " + numbers[0]
	}
	return ", as do lines " + diag.Some(numbers)
}

// stopsOf says what fails if a file's calls of yarn stay.
func stopsOf(f *usage.File) model.Stops {
	name := strings.ToLower(f.Path)
	switch {
	case f.Project.FileRunsAtInstall(f.Path):
		return model.StopsInstall
	case hasAnyPrefix(name, ".vscode/", ".idea/", ".devcontainer", ".gitpod", ".codesandbox/", ".claude/"):
		return model.StopsNothing
	case hasExtension(name, ".yml", ".yaml", ".toml"),
		hasAnyPrefix(path.Base(name), "jenkinsfile", "procfile", "vercel.", "now."):
		return model.StopsCI
	}
	return model.StopsScript
}

func isTaskList(file string) bool {
	return slices.Contains([]string{"turbo.json", "turbo.jsonc", "nx.json", "project.json"}, path.Base(file))
}

// findRenamed lists the tasks that are scripts with a new name.
func findRenamed(f *usage.File) {
	for _, name := range f.Project.RenamedScripts() {
		for _, before := range []string{`"`, "^", "#"} {
			if at := strings.Index(f.Text, before+name+`"`); at >= 0 {
				what := "this names the script `" + name + "`, which gets another name so that Bun does not run it by itself"
				f.Leave(model.StopsScript, at, what, finding.RenamedScript.Advice)
				break
			}
		}
	}
}

// Finish implements usage.Finisher.
func (r *Rest) Finish(p *usage.Project, found *finding.Set) {
	findOtherProjects(p, found)
	r.listReaders(p, found)
	if len(r.manifests) == 0 {
		return
	}
	slices.SortFunc(r.manifests, func(a, b model.Source) int { return strings.Compare(a.File, b.File) })
	what := "this package is no workspace, and its scripts call yarn"
	if more := len(r.manifests) - 1; more > 0 {
		what += ", as in " + diag.Count(more, "more such package")
	}
	found.Add(&model.Todo{Stops: model.StopsNothing, Source: r.manifests[0], What: what, Advice: "change them if you run them"})
}
