package diag

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"yarn2bun/pkg/model"
)

// Message is what a person reads about one cause: a single problem, or a count with its examples.
type Message struct {
	// ID is set for warnings.
	ID     string
	Text   string
	Remedy string
	// Items are the single problems behind a count, of which the first Shown are worth printing.
	Items []string
	Shown int
}

const (
	// fewest is the number of problems with one cause from which on they are counted.
	fewest = 4
	// examples is how many of them are shown.
	examples = 4
)

// GroupErrors returns one message for each cause. Errors have the same cause if they have the same Plural and Remedy.
func GroupErrors(list Errors) (messages []Message) {
	type cause struct{ plural, remedy string }
	for _, group := range groupBy(list, func(e *Error) cause { return cause{e.Plural, e.Remedy} }) {
		var items []string
		for _, e := range group {
			items = append(items, e.Error())
		}
		plural := cmp.Or(group[0].Plural, "problems have the same remedy")
		messages = append(messages, counted(Message{Remedy: group[0].Remedy}, plural, items)...)
	}
	return messages
}

// GroupWarnings returns one message for each id that stands for a single cause, and one for each other warning.
func GroupWarnings(list []*model.Warning) (messages []Message) {
	for _, group := range groupBy(list, func(w *model.Warning) string { return w.ID }) {
		var items []string
		for _, w := range group {
			items = append(items, Locate(w.Source, w.Message))
		}
		m, plural := Message{ID: group[0].ID}, ID(group[0].ID).plural()
		if plural != "" && len(items) >= fewest {
			m.Remedy = cutSharedAdvice(items)
		}
		messages = append(messages, counted(m, plural, items)...)
	}
	return messages
}

// counted returns one message like m for all the items, or one for each if they are few or have no plural.
func counted(m Message, plural string, items []string) (messages []Message) {
	if len(items) < fewest || plural == "" {
		for _, m.Text = range items {
			messages = append(messages, m)
		}
		return messages
	}
	m.Text, m.Items, m.Shown = fmt.Sprintf("%d %s", len(items), plural), items, examples
	if len(items) == examples+1 { // a line that counts one more item might as well show it
		m.Shown++
	}
	return []Message{m}
}

// cutSharedAdvice removes the last sentence from the items if they all end in it, and returns it as a remedy.
func cutSharedAdvice(items []string) string {
	cut := strings.LastIndex(items[0], ". ")
	if cut < 0 || cut+len(". ") == len(items[0]) {
		return ""
	}
	ending := items[0][cut:]
	for _, item := range items {
		if !strings.HasSuffix(item, ending) {
			return ""
		}
	}
	for i := range items {
		items[i] = strings.TrimSuffix(items[i], ending)
	}
	advice := []rune(ending[len(". "):])
	advice[0] = unicode.ToLower(advice[0])
	return string(advice)
}

// groupBy returns the items that share a key, in the order in which the keys first occur.
func groupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, item := range items {
		i, isKnown := index[key(item)]
		if !isKnown {
			i, groups = len(groups), append(groups, nil)
			index[key(item)] = i
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}
