package edit

import (
	"errors"
	"strings"

	"yarn2bun/internal/base/jsonio"
	"yarn2bun/internal/npm/npmrc"
	"yarn2bun/internal/text/span"
)

// setNpmrc returns the text of an .npmrc with a value for a key. The value is a JSON string.
// It replaces the line that counts for the key, or adds one above the first [section].
func setNpmrc(text string, path []string, value string) (string, error) {
	l := jsonio.NewLexer(value)
	key, plain := path[0], l.Text()
	if len(path) > 1 || l.Finish() != nil || strings.ContainsAny(key+plain, "\r\n;#") || strings.Contains(key, "=") {
		return "", errors.New("an .npmrc takes one key and a text of one line")
	}
	setting := key + "=" + plain + span.LineEnd(text)
	if text != "" && !strings.HasSuffix(text, "\n") {
		text += span.LineEnd(text)
	}
	lines := strings.SplitAfter(text, "\n")
	replaced := -1
	for _, line := range npmrc.Parse(text) {
		if line.Key == key && !strings.Contains(line.Raw, "\r") { // a file with CR line ends is one line to Bun
			replaced = line.Number - 1
		}
	}
	if replaced >= 0 {
		lines[replaced] = setting
		return strings.Join(lines, ""), nil
	}
	for i, line := range lines {
		if strings.HasPrefix(line, "[") {
			return strings.Join(lines[:i], "") + setting + strings.Join(lines[i:], ""), nil
		}
	}
	return text + setting, nil
}
