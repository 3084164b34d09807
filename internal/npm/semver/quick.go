package semver

// Quick decides the most common check without parsing: a plain release against
// "1.2.3", "^1.2.3" or "~1.2.3". decided is false for anything else.
func Quick(rng, version string) (contains, decided bool) {
	var op byte
	if rng != "" && (rng[0] == '^' || rng[0] == '~') {
		op, rng = rng[0], rng[1:]
	}
	least, isPlainRange := release(rng)
	have, isPlain := release(version)
	if !isPlainRange || !isPlain {
		return false, false
	}
	fixed := 3 // how many numbers must be equal
	switch {
	case op == '^' && least[0] > 0:
		fixed = 1
	case op == '~' || op == '^' && least[1] > 0:
		fixed = 2
	}
	for i := range have {
		if have[i] != least[i] {
			return i >= fixed && have[i] > least[i], true
		}
	}
	return true, true
}

// release reads three short numbers without leading zeros.
func release(text string) (numbers [3]int, ok bool) {
	part, digits := 0, 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '.' && digits > 0 && part < 2:
			part, digits = part+1, 0
		case c < '0' || c > '9' || digits > 8 || digits == 1 && numbers[part] == 0:
			return numbers, false
		default:
			numbers[part], digits = 10*numbers[part]+int(c-'0'), digits+1
		}
	}
	return numbers, part == 2 && digits > 0
}
