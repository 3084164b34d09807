// Package markdown finds the code in a document: the lines of its fences, its indented lines and its code spans.
// That also serves for the most usual forms of reStructuredText and AsciiDoc.
package markdown

import (
	"slices"
	"strings"

	"yarn2bun/internal/text/span"
)

// Code is a code span, or a line of a block of code with the lines that continue it.
type Code struct {
	span.String
	// Block is where its block starts. It is -1 for a code span.
	Block int
	// Language is the first word after the fence's marks.
	Language string
	Section  *Section
}

// Section is a heading, and the text up to the next heading.
type Section struct {
	Title      string
	Start, End int
	// Parent is the section of the nearest higher heading, or nil.
	Parent *Section
	level  int
}

// Read returns the code of any text, in order.
func Read(text string) (found []Code) {
	section := &Section{End: len(text)}
	open := func(title string, level, start int) {
		parent := section
		for parent != nil && parent.level >= level {
			parent = parent.Parent
		}
		section.End, section = start, &Section{Title: title, Start: start, End: len(text), Parent: parent, level: level}
	}
	fence, language, block, previous, continued := "", "", -1, "", 0
	for start, line := range span.EachLine(text) {
		content := strings.TrimSpace(strings.TrimLeft(line, " \t>"))
		marks := content[:len(content)-len(strings.TrimLeft(content, content[:min(len(content), 1)]))]
		isFence := len(marks) >= 3 && strings.ContainsAny(marks, "`~") && !strings.Contains(content[len(marks):], "`")
		isIndented := fence == "" && isIndentedCode(line, previous, block >= 0)
		switch {
		case start < continued:
		case fence != "" && isFence && strings.HasPrefix(marks, fence) && content == marks:
			fence, block = "", -1
		case fence == "" && isFence && (content != marks || marks[0] == '`' || strings.TrimSpace(previous) == ""):
			fence, block = marks, start
			language = strings.ToLower(append(strings.FieldsFunc(content[len(marks):], isNoLetter), "")[0])
		case content == "":
		case fence != "" || isIndented:
			if block < 0 {
				block, language = start, ""
			}
			code := readLine(text, start+strings.Index(line, content))
			found, continued = append(found, Code{code, block, language, section}), code.End
		case strings.HasPrefix(marks, "#") && strings.HasPrefix(content[len(marks):], " "):
			open(strings.TrimSpace(content[len(marks):]), len(marks), start)
			block = -1
		case content == marks && len(marks) >= 3 && strings.TrimSpace(previous) != "":
			open(strings.TrimSpace(previous), 2-strings.Count(marks[:1], "="), start)
		default:
			block = -1
			for _, code := range readSpans(text, start, start+len(line)) {
				found = append(found, Code{String: code, Block: -1, Section: section})
			}
		}
		previous = line
	}
	return found
}

func isNoLetter(r rune) bool { return r|0x20 < 'a' || r|0x20 > 'z' }

// isIndentedCode tells code from the indented text of a list, which has code spans or starts like an item.
func isIndentedCode(line, previous string, isInBlock bool) bool {
	content := strings.TrimSpace(line)
	isDeep := strings.HasPrefix(line, "   ") || strings.HasPrefix(line, "\t")
	isItem := slices.Contains([]string{"- ", "* ", "+ ", "1."}, content[:min(len(content), 2)])
	return isDeep && (isInBlock || strings.TrimSpace(previous) == "") && !isItem && !strings.Contains(content, "`")
}

// readLine reads a line of code without its prompt.
func readLine(text string, start int) span.String {
	if strings.HasPrefix(text[start:], "$ ") || strings.HasPrefix(text[start:], "% ") {
		start += len("$ ")
	}
	end := start
	for {
		next := span.NextLine(text, end)
		line := strings.TrimRight(text[end:next], " \t\r\n")
		following := strings.TrimSpace(text[next:span.NextLine(text, next)])
		if !strings.HasSuffix(line, `\`) || following == "" || strings.HasPrefix(following, "```") {
			return span.Plain(text, start, end+len(line))
		}
		end = next
	}
}

// readSpans returns the code spans of one line.
func readSpans(text string, at, end int) (spans []span.String) {
	for {
		n := strings.IndexByte(text[at:end], '`')
		if n < 0 {
			return spans
		}
		start := end - len(strings.TrimLeft(text[at+n:end], "`"))
		marks := text[at+n : start]
		size := strings.Index(text[start:end], marks)
		if size < 0 {
			return spans
		}
		at = start + size + len(marks)
		if strings.HasPrefix(text[start:start+size], "$ ") {
			start, size = start+len("$ "), size-len("$ ")
		}
		spans = append(spans, span.Plain(text, start, start+size))
	}
}
