package check

import (
	"encoding/json"
	"fmt"
	"strings"
)

// NDJSON returns a line for each difference, and a last one with the totals.
func (r *Report) NDJSON() string {
	var b strings.Builder
	out := json.NewEncoder(&b)
	out.SetEscapeHTML(false)
	// Neither these types nor a strings.Builder can fail.
	for _, d := range r.Differences {
		_ = out.Encode(struct {
			Type string `json:"type"`
			Difference
		}{"difference", d})
	}
	const result = `{"type":"result","agree":%t,"differences":%d,"packages":%d,"edges":%d}` + "\n"
	fmt.Fprintf(&b, result, len(r.Differences) == 0, len(r.Differences), r.Packages, r.Dependencies)
	return b.String()
}
