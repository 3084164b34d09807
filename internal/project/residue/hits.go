package residue

import (
	"path"
	"strings"

	"yarn2bun/internal/text/span"
)

// Hits returns where a text names Yarn: as a word in any case, or as a part of a name such as fetchYarnDeps or .yarnrc.
func Hits(text string) (offsets []int) {
	if !strings.Contains(text, "arn") && !strings.Contains(text, "ARN") {
		return nil
	}
	for at := 0; at+len("yarn") <= len(text); at++ {
		if text[at]|0x20 != 'y' || !strings.EqualFold(text[at:at+len("yarn")], "yarn") {
			continue
		}
		end := at + len("yarn")
		for _, ending := range []string{"pkg", "rc", "clean", "lock"} {
			if len(text) >= end+len(ending) && strings.EqualFold(text[end:end+len(ending)], ending) {
				end += len(ending)
			}
		}
		isAfterEscape := at > 1 && text[at-2] == '\\' // as in "\nyarn"
		starts := at == 0 || !isLetter(text[at-1]) || isAfterEscape || text[at:at+2] == "Ya" && isLower(text[at-1])
		ends := end == len(text) || !isLetter(text[end]) || !isLower(text[end]) && isLower(text[end-1])
		if starts && ends {
			offsets = append(offsets, at)
		}
	}
	return offsets
}

func isLetter(c byte) bool { return isLower(c | 0x20) }

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }

// Interpreter returns the name of the program that the first line of a file asks for, or "".
func Interpreter(text string) string {
	line, ok := strings.CutPrefix(text[:span.NextLine(text, 0)], "#!")
	if !ok {
		return ""
	}
	for _, word := range strings.Fields(line) {
		if name := path.Base(word); name != "env" && !strings.HasPrefix(name, "-") {
			return name
		}
	}
	return ""
}

// tokenAt returns the name, path or address around an offset, and where it starts.
func tokenAt(text string, at int) (token string, start int) {
	const between, farthest = " \t\r\n\"'`()[]{}<>,;|&=$", 500
	from, to := max(at-farthest, 0), min(at+farthest, len(text))
	start = from + strings.LastIndexAny(text[from:at], between) + 1
	if size := strings.IndexAny(text[at:to], between); size >= 0 {
		to = at + size
	}
	return text[start:to], start
}
