package javascript

import "strings"

// ImportsOfMarkup returns the references in the script and style elements of a Vue, Svelte or Astro component.
func ImportsOfMarkup(text string) (found []Reference) {
	l := &lexer{text: text}
	if l.acceptAll("---") { // Astro's front matter
		start := l.at
		l.skipPast("\n---")
		found = inCode(text[:l.at], start, false)
	}
	for l.skipPast("<"); l.at < len(text); l.skipPast("<") {
		if l.accept("!--") {
			l.skipPast("-->")
			continue
		}
		tag := l.name()
		if tag != "script" && tag != "style" {
			continue
		}
		attributes := l.restOfTag()
		if strings.HasSuffix(attributes, "/>") {
			continue
		}
		start := l.at
		l.skipPast("</" + tag)
		if tag == "style" {
			found = append(found, inStyles(text[:l.at], start)...)
		} else {
			mayHaveJSX := strings.Contains(attributes, "tsx") || strings.Contains(attributes, "jsx")
			found = append(found, inCode(text[:l.at], start, mayHaveJSX)...)
		}
	}
	return found
}

// restOfTag reads up to the ">" that ends an opening tag.
func (l *lexer) restOfTag() string {
	start := l.at
	for l.at < len(l.text) && !l.accept(">") {
		if c := l.text[l.at]; c == '"' || c == '\'' {
			l.skipString()
		} else {
			l.at++
		}
	}
	return l.text[start:l.at]
}

// ImportsOfMDX returns the references in the paragraphs that start with "import" or "export", outside fenced code.
func ImportsOfMDX(text string) (found []Reference) {
	fence, offset, codeEnd, afterBlank := "", 0, 0, true
	for line := range strings.Lines(text) {
		trimmed := strings.TrimSpace(line)
		switch {
		case offset < codeEnd:
		case fence != "":
			if strings.HasPrefix(trimmed, fence) {
				fence = ""
			}
		case strings.HasPrefix(trimmed, "```"), strings.HasPrefix(trimmed, "~~~"):
			fence = trimmed[:len(trimmed)-len(strings.TrimLeft(trimmed, trimmed[:1]))]
		case afterBlank && (strings.HasPrefix(line, "import ") || strings.HasPrefix(line, "export ")):
			codeEnd = paragraphEnd(text, offset)
			found = append(found, inCode(text[:codeEnd], offset, true)...)
		}
		offset += len(line)
		afterBlank = trimmed == "" || trimmed == "---"
	}
	return found
}

func paragraphEnd(text string, start int) int {
	end := start
	for line := range strings.Lines(text[start:]) {
		if strings.TrimSpace(line) == "" {
			break
		}
		end += len(line)
	}
	return end
}

// ImportsOfStyles returns the references in CSS, Sass or Less. A lone name is a file beside the sheet unless it has a "~".
func ImportsOfStyles(text string) []Reference { return inStyles(text, 0) }

func inStyles(text string, start int) (found []Reference) {
	for l := (&lexer{text: text, at: start}); l.at < len(text); {
		switch c := text[l.at]; {
		case l.accept("://"): // in a URL, this starts no comment
		case l.skipComment():
		case c == '"' || c == '\'':
			l.skipString()
		case l.accept("@import"), l.accept("@use"), l.accept("@forward"):
			l.acceptAll("url(")
			name, offset, isWhole := l.leadingText(`"'`)
			name, isMarked := strings.CutPrefix(strings.Replace(name, "pkg:", "~", 1), "~")
			if isWhole && (isMarked || strings.Contains(name, "/")) {
				found = append(found, Reference{Specifier: name, Offset: offset})
			}
		default:
			l.at++
		}
	}
	return found
}
