package script

import "strings"

// Translate finds what must change in a piece of shell text.
func (p *Project) Translate(text string, at Place) Result {
	result := Result{Folder: at.Folder}
	if offset := strings.Index(text, "yarn"); offset >= 0 {
		result.Problems = []Problem{{Offset: offset, What: "this script mentions yarn", Advice: "change it by hand"}}
	}
	return result
}
