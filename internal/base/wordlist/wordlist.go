// Package wordlist works with lists of words that are separated by spaces, which keep the rows of a table short.
package wordlist

import "strings"

// Among reports whether a word is in a list.
func Among(word, list string) bool {
	if !strings.Contains(list, word) { // which is much quicker
		return false
	}
	for other := range strings.FieldsSeq(list) {
		if other == word {
			return true
		}
	}
	return false
}

// AnyIn reports whether a text contains any word of a list, also as a part of a longer word.
func AnyIn(text, list string) bool {
	for word := range strings.FieldsSeq(list) {
		if strings.Contains(text, word) {
			return true
		}
	}
	return false
}

// Shares reports whether a text has a whole word of a list, in any case. The text's words are its runs of letters.
func Shares(text, list string) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r < 'a' || r > 'z' }) {
		if Among(word, list) {
			return true
		}
	}
	return false
}
