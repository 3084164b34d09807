package textfile

import (
	"strings"
	"unicode/utf8"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// A legacy byte is one that is not part of a valid UTF-8 sequence, such as a letter of Windows-1252.
// Yarn reads each as U+FFFD, so it does no harm in a description or a comment.

const saveAsUTF8 = "save the file as UTF-8"

// ReplaceLegacy returns text as Yarn sees it, with U+FFFD for its legacy bytes.
// Lines keep their numbers. Use it before a parser that insists on UTF-8.
func ReplaceLegacy(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return string([]rune(text))
}

// MaskLegacy returns text with a question mark for each legacy byte.
// Offsets stay the same, so what a parser finds in the result can be edited in the original.
func MaskLegacy(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	masked := []byte(text)
	for offset, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[offset:], string(utf8.RuneError)) {
			masked[offset] = '?'
		}
	}
	return string(masked)
}

// HasLegacy reports whether a value has a legacy byte, or the U+FFFD that ReplaceLegacy made of one.
func HasLegacy(value string) bool { return strings.ContainsRune(value, utf8.RuneError) }

// FirstLegacyLine returns the 1-based number of the first line with a legacy byte, or 0 if there is none.
func FirstLegacyLine(text string) int {
	if utf8.ValidString(text) {
		return 0
	}
	number := 0
	for line := range strings.Lines(text) {
		number++
		if !utf8.ValidString(line) {
			break
		}
	}
	return number
}

// LegacyError is the error for a legacy byte in a value that the conversion uses.
// what names the value, as in "the registry's address".
func LegacyError(at model.Source, what string) *diag.Error {
	return diag.Errorf(at, saveAsUTF8, "%s is not UTF-8 text", what)
}
