package semver

import (
	"slices"
	"strconv"
	"strings"
)

// ParseRange returns nil unless npm takes text for a range.
func ParseRange(text string) Range { return parseRange(text, false) }

// ParseLooseRange also takes the versions that ParseLoose does.
func ParseLooseRange(text string) Range { return parseRange(text, true) }

func parseRange(text string, loose bool) Range {
	var r Range
	admitsAll := false
	for part := range strings.SplitSeq(text, "||") {
		a, ok := parseAlternative(part, loose)
		if !ok {
			return nil
		}
		r = append(r, a)
		admitsAll = admitsAll || len(a) == 0
	}
	if admitsAll { // as in npm, such an alternative absorbs the others
		return Range{{}}
	}
	return r
}

// parseAlternative reads terms such as "^1.2" and ">= 1.2.3" with blanks between them, or "1.2 - 2".
func parseAlternative(text string, loose bool) (alternative, bool) {
	words := make([]string, 0, 4)
	for word := range strings.FieldsSeq(text) {
		words = append(words, word)
	}
	if len(words) == 3 && words[1] == "-" {
		words = []string{">=", words[0], "<=", words[2]}
	}
	var buffer [4]comparison
	comparisons := buffer[:0]
	for len(words) > 0 {
		operator, version := cutOperator(words[0])
		words = words[1:]
		if version == "" && len(words) > 0 {
			version, words = words[0], words[1:]
		}
		t, ok := parseTerm(operator, version, loose)
		if !ok {
			return nil, false
		}
		comparisons = t.appendTo(comparisons)
	}
	return append(alternative(nil), comparisons...), true
}

func cutOperator(word string) (operator, version string) {
	if version, ok := strings.CutPrefix(word, "~>"); ok {
		return "~", version
	}
	for _, operator := range [...]string{"^", "~", ">=", "<=", ">", "<", "="} {
		if version, ok := strings.CutPrefix(word, operator); ok {
			return operator, version
		}
	}
	return "", word
}

// A term is an operator and a version, of which only the first few numbers may be known, as in "~1.x".
type term struct {
	operator string
	// point has zeros for the numbers that are not known.
	point
	known int
}

// isTildeOrCaret tells the operators after which npm is less strict about the version.
func (t term) isTildeOrCaret() bool { return t.operator == "~" || t.operator == "^" }

func parseTerm(operator, version string, loose bool) (t term, ok bool) {
	t.operator = operator
	bare := strings.TrimLeft(version, "v=")
	prefix := version[:len(version)-len(bare)]
	v, isWhole := parse(bare)
	if !isWhole && loose {
		bare = tighten(bare)
		v, isWhole = parse(bare)
	}
	if !isWhole {
		ok = t.readPartial(bare)
		return t, ok
	}
	t.point, t.known = v.point, len(v.numbers)
	return t, loose || t.isTildeOrCaret() || prefix == "" || prefix == "v"
}

// readPartial reads a version that has a wildcard or fewer than three numbers.
func (t *term) readPartial(version string) (ok bool) {
	version, _, _ = strings.Cut(version, "+")
	version, _, hasPrerelease := strings.Cut(version, "-")
	parts := strings.Count(version, ".") + 1
	if parts > len(t.numbers) || (hasPrerelease && parts < len(t.numbers)) {
		return false
	}
	afterWildcard := false
	for part := range strings.SplitSeq(version, ".") {
		if isWildcard(part) {
			afterWildcard = true
			continue
		}
		number, err := strconv.ParseUint(part, 10, 53)
		if err != nil || part != trimZeros(part) || (afterWildcard && !t.isTildeOrCaret()) {
			return false
		}
		if !afterWildcard {
			t.numbers[t.known] = number
			t.known++
		}
	}
	return t.known < len(t.numbers)
}

// lowestPrerelease makes a limit that is below all prereleases of its version too.
const lowestPrerelease = "0"

// fixedByTilde is how many numbers a version shares with "~1.2.3".
const fixedByTilde = 2

// fixedByCaret is how many numbers a version shares with a caret range: those up to
// the first that is not zero, or else all that are known.
func (n numbers) fixedByCaret(known int) int {
	if i := slices.IndexFunc(n[:], func(number uint64) bool { return number > 0 }); i >= 0 {
		return i + 1
	}
	return known
}

// next returns the first release that differs from n within its first few numbers.
func (n numbers) next(fixed int) numbers {
	var next numbers
	copy(next[:], n[:fixed])
	next[fixed-1]++
	return next
}

// appendTo appends the comparisons that the term stands for.
func (t term) appendTo(a alternative) alternative {
	switch {
	case t.operator == ">=":
		return t.appendLowerLimit(a)
	case t.known == 0 && (t.operator == ">" || t.operator == "<"): // nothing is beyond "*"
		return append(a, comparison{below, point{prerelease: lowestPrerelease}})
	case t.known == 0:
		return a
	case t.operator == "~":
		return t.appendUpperLimit(t.appendLowerLimit(a), min(t.known, fixedByTilde))
	case t.operator == "^":
		return t.appendUpperLimit(t.appendLowerLimit(a), t.numbers.fixedByCaret(t.known))
	case t.known == len(t.numbers):
		return append(a, comparison{relationOf(t.operator), t.point})
	}
	switch t.operator { // before a partial version, which stands for all versions that start with it
	case ">":
		return append(a, comparison{above | equal, point{numbers: t.numbers.next(t.known)}})
	case "<":
		return append(a, comparison{below, point{t.numbers, lowestPrerelease}})
	case "<=":
		return t.appendUpperLimit(a, t.known)
	}
	return t.appendUpperLimit(t.appendLowerLimit(a), t.known)
}

func relationOf(operator string) relation {
	switch operator {
	case "<":
		return below
	case "<=":
		return below | equal
	case ">":
		return above
	}
	return equal
}

// appendLowerLimit leaves out ">=0.0.0", which every release meets.
func (t term) appendLowerLimit(a alternative) alternative {
	if t.point == (point{}) {
		return a
	}
	return append(a, comparison{above | equal, t.point})
}

// appendUpperLimit rules out the higher versions that differ within the first few numbers.
func (t term) appendUpperLimit(a alternative, fixed int) alternative {
	return append(a, comparison{below, point{t.numbers.next(fixed), lowestPrerelease}})
}
