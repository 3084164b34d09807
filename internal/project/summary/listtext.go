package summary

import (
	"fmt"
	"slices"
	"strings"

	"yarn2bun/internal/base/diag"
	"yarn2bun/pkg/model"
)

// leftForYou prints every item, since one that is not shown would not be done.
func (p *page) leftForYou(items [][]Todo) {
	if len(items) == 0 {
		fmt.Fprintf(p, "\n%s: nothing.\n", p.paint.Bold("Left for you"))
		return
	}
	var lines []string
	for _, places := range items {
		lines = append(append(lines, places[0].String()), otherPlaces(places)...)
	}
	fmt.Fprintf(p, "\n%s\n", p.paint.Bold("Left for you"))
	p.list("  ", len(lines), lines)
}

// otherPlaces returns the lines for all but the first place of an item. Of very many, it names one in each file first.
func otherPlaces(todos []Todo) (lines []string) {
	const perLine, most = 3, 24
	var firsts, repeats, all []string
	isNamed := map[string]bool{todos[0].File: true, todos[0].place(): true}
	alike := 0 // warnings about the same line
	for _, todo := range todos[1:] {
		switch place := todo.place(); {
		case isNamed[place]:
			alike++
		case isNamed[todo.File]:
			repeats, all = append(repeats, place), append(all, place)
		default:
			firsts, all = append(firsts, place), append(all, place)
		}
		isNamed[todo.File], isNamed[todo.place()] = true, true
	}
	named := all
	if len(all) > most+perLine {
		named = slices.Concat(firsts, repeats)[:most]
	}
	for places := range slices.Chunk(named, perLine) {
		lines = append(lines, "  also "+strings.Join(places, ", "))
	}
	if rest := len(all) - len(named) + alike; rest > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more (--json lists all)", rest))
	}
	return lines
}

func (t Todo) place() string {
	return strings.TrimSuffix(diag.Locate(model.Source{File: t.File, Line: t.Line}, ""), ": ")
}

func (p *page) mentions(mentions []Mention) {
	const few = 3
	if len(mentions) == 0 {
		return
	}
	var files []string
	for _, mention := range mentions[:min(few, len(mentions))] {
		files = append(files, mention.File)
	}
	if len(mentions) > few {
		files = append(files, "...")
	}
	fmt.Fprintf(p, "\nYarn is mentioned in %s, with nothing to do: %s\n",
		diag.Count(len(mentions), "file"), diag.Printable(strings.Join(files, ", ")))
}
