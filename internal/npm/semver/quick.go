package semver

// Quick decides the most common check without allocating: a plain release against
// "1.2.3", "^1.2.3" or "~1.2.3". decided is false for anything else.
func Quick(rng, version string) (contains, decided bool) {
	var operator byte
	if rng != "" && (rng[0] == '^' || rng[0] == '~') {
		operator, rng = rng[0], rng[1:]
	}
	least, isPlainRange := parsePlainRelease(rng)
	have, isPlainVersion := parsePlainRelease(version)
	if !isPlainRange || !isPlainVersion {
		return false, false
	}
	fixed := len(least) // how many numbers must be equal
	switch operator {
	case '^':
		fixed = least.fixedByCaret(fixed)
	case '~':
		fixed = fixedByTilde
	}
	for i := range have {
		if have[i] != least[i] {
			return i >= fixed && have[i] > least[i], true
		}
	}
	return true, true
}
