package cleanup

import (
	"os"
	"path"
	"slices"
	"strings"

	"yarn2bun/internal/project/plan"
)

// Commands returns the shell commands that do the clean-up of a plan, to be run in its Base.
func Commands(p *plan.Plan) (commands []string) {
	var files, modules, parts []string
	for _, name := range outermost(p) {
		switch {
		case path.Base(name) == "node_modules":
			modules = append(modules, name)
		case strings.Contains("/"+name, "/node_modules/"):
			parts = append(parts, name)
		default:
			files = append(files, Quote(p.Name(name)))
		}
	}
	finds, parts := findCommands(p, parts)
	for _, words := range [][]string{files, slices.Concat(shorten(p, modules), parts)} {
		// A system limits the length of a command.
		for some := range slices.Chunk(words, 500) {
			commands = append(commands, "rm -rf "+strings.Join(some, " "))
		}
	}
	return append(commands, finds...)
}

// outermost returns what the clean-up removes, without what goes with a folder above it. Each project's files come
// in the order of yarnFiles.
func outermost(p *plan.Plan) []string {
	names := p.Installed()
	for _, f := range p.Files() {
		if f.Role.IsCleanup() {
			names = append(names, f.Path)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return p.Removes(path.Dir(name)) })
	key := func(name string) string { // as in "/web\x00\x01web/.yarn/cache"
		first := name
		if before, _, isInside := strings.Cut("/"+name, "/.yarn/"); isInside {
			first = path.Join(".", before, ".yarn")
		}
		return path.Join("/", path.Dir(first)) + "\x00" + string(rune(1+slices.Index(yarnFiles, path.Base(first)))) + name
	}
	slices.SortFunc(names, func(a, b string) int { return strings.Compare(key(a), key(b)) })
	return names
}

// shorten quotes the folders, and puts a pattern in place of three or more if it matches just those.
func shorten(p *plan.Plan, folders []string) (words []string) {
	const few = 3
	patterns, isWritten := map[string]string{}, map[string]bool{} // by the folder that has the workspaces
	for _, folder := range folders {
		parent := path.Dir(path.Dir(folder))
		if _, isKnown := patterns[parent]; !isKnown {
			patterns[parent] = ""
			siblings := modulesBelow(p, parent)
			if len(siblings) >= few && !slices.ContainsFunc(siblings, func(name string) bool { return !p.Removes(name) }) {
				patterns[parent] = Quote(p.Name(parent)) + "/*/node_modules"
			}
		}
		switch isHidden := path.Base(path.Dir(folder))[0] == '.'; {
		case patterns[parent] == "" || isHidden || path.Dir(folder) == p.Base:
			words = append(words, Quote(p.Name(folder)))
		case !isWritten[parent]:
			words, isWritten[parent] = append(words, patterns[parent]), true
		}
	}
	return words
}

// modulesBelow returns what the shell makes of parent/*/node_modules.
func modulesBelow(p *plan.Plan, parent string) (folders []string) {
	entries, _ := os.ReadDir(p.OnDisk(parent))
	for _, entry := range entries {
		folder := path.Join(parent, entry.Name(), "node_modules")
		if !strings.HasPrefix(entry.Name(), ".") && exists(p, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// findCommands is for a node_modules of which a part stays. Where much goes, a command names what stays instead.
// words are the other paths, quoted.
func findCommands(p *plan.Plan, parts []string) (commands, words []string) {
	const few = 8
	for len(parts) > 0 {
		folder, count := path.Dir(parts[0]), 1
		for count < len(parts) && path.Dir(parts[count]) == folder {
			count++
		}
		command := "find " + Quote(p.Name(folder)) + " -mindepth 1 -maxdepth 1"
		entries, err := os.ReadDir(p.OnDisk(folder))
		for _, entry := range entries {
			if !p.Removes(path.Join(folder, entry.Name())) {
				literal := strings.NewReplacer(`\`, `\\`, "*", `\*`, "?", `\?`, "[", `\[`).Replace(entry.Name())
				command += " ! -name " + quoteWord(literal)
			}
		}
		if count > few && err == nil {
			commands = append(commands, command+" -exec rm -rf {} +")
		} else {
			for _, name := range parts[:count] {
				words = append(words, Quote(p.Name(name)))
			}
		}
		parts = parts[count:]
	}
	return commands, words
}

// Quote returns a path as one word of the shell that no command takes for an option.
func Quote(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	return quoteWord(name)
}

func quoteWord(name string) string {
	isSpecial := func(r rune) bool {
		isLetter := r|0x20 >= 'a' && r|0x20 <= 'z'
		return !isLetter && !strings.ContainsRune("0123456789./_-+@:,", r)
	}
	if strings.ContainsFunc(name, isSpecial) {
		return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
	}
	return name
}
