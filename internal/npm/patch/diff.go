package patch

// contextLines is how many unchanged lines stand on each side of a change, as in git.
const contextLines = 3

// diff returns the hunks that turn before into after. origins has the old index of each new line, or isNew.
// Knowing them keeps the hunks as small as the patch's own, however large the file is.
func diff(before, after string, origins []int) []Hunk {
	old := splitLines(before)
	var script, inserted []Line
	next := 0
	replaceUpTo := func(end int) {
		for ; next < end; next++ {
			script = append(script, marked(old[next], Deleted))
		}
		script, inserted = append(script, inserted...), nil
	}
	for i, line := range splitLines(after) {
		if origin := origins[i]; origin >= next && origin < len(old) && old[origin] == line {
			replaceUpTo(origin)
			script, next = append(script, line), next+1
		} else {
			inserted = append(inserted, marked(line, Inserted))
		}
	}
	replaceUpTo(len(old))
	return cutIntoHunks(script)
}

func marked(line Line, mark byte) Line {
	line.Mark = mark
	return line
}

// cutIntoHunks keeps the lines of a whole file's script that are near a change.
func cutIntoHunks(script []Line) (hunks []Hunk) {
	isShown := make([]bool, len(script))
	for i, line := range script {
		if line.Mark != Context {
			for near := max(0, i-contextLines); near <= min(i+contextLines, len(script)-1); near++ {
				isShown[near] = true
			}
		}
	}
	oldNumber, newNumber := 1, 1
	for i, line := range script {
		if isShown[i] {
			if i == 0 || !isShown[i-1] {
				hunks = append(hunks, Hunk{OldStart: oldNumber, NewStart: newNumber})
			}
			last := &hunks[len(hunks)-1]
			last.Lines = append(last.Lines, line)
		}
		if line.Mark != Inserted {
			oldNumber++
		}
		if line.Mark != Deleted {
			newNumber++
		}
	}
	return hunks
}
