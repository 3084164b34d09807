package diag

import (
	"fmt"
	"strings"
	"testing"
)

// outline has a line for each message: its text, the items that it shows, and its remedy.
func outline(messages []Message) string {
	var lines []string
	for _, m := range messages {
		lines = append(lines, fmt.Sprintf("%s %q %s", m.Text, m.Items[:m.Shown], m.Remedy))
	}
	return strings.Join(lines, "\n")
}

func numbered(n int, plural, remedy string) (list Errors) {
	for i := range n {
		list = append(list, &Error{Cause: fmt.Sprint(i + 1), Plural: plural, Remedy: remedy})
	}
	return list
}

func TestErrorsWithOneCauseAreCounted(t *testing.T) {
	for count, want := range map[int]string{
		3:   "1 [] mend\n2 [] mend\n3 [] mend",
		4:   `4 are stale ["1" "2" "3" "4"] mend`,
		5:   `5 are stale ["1" "2" "3" "4" "5"] mend`,
		700: `700 are stale ["1" "2" "3" "4"] mend`,
	} {
		same(t, outline(GroupErrors(numbered(count, "are stale", "mend"))), want)
	}
}

func TestErrorsWithAnotherRemedyStayApart(t *testing.T) {
	list := append(numbered(2, "", "mend"), numbered(1, "", "remove")...)
	list = append(list, numbered(2, "", "mend")...)
	same(t, outline(GroupErrors(list)), `4 problems have the same remedy ["1" "2" "1" "2"] mend`+"\n1 [] remove")
}

func warningsOf(id ID, messages ...string) (list Warnings) {
	for _, message := range messages {
		list.Addf(id, at("", 0), "%s", message)
	}
	return list
}

func TestCountedWarningsShareTheirAdvice(t *testing.T) {
	same(t, outline(GroupWarnings(warningsOf(StrayLockfile, "a. Move it", "b. Move it", "c. Move it", "d. Move it"))),
		`4 workspaces have a lockfile of their own ["a" "b" "c" "d"] move it`)
	same(t, outline(GroupWarnings(warningsOf(StrayLockfile, "a. Move a", "b. Move b", "c", "d"))),
		`4 workspaces have a lockfile of their own ["a. Move a" "b. Move b" "c" "d"] `)
}

func TestWarningsWithSeveralCausesAreNotCounted(t *testing.T) {
	same(t, outline(GroupWarnings(warningsOf(NoEquivalent, "a", "b", "c", "d"))), "a [] \nb [] \nc [] \nd [] ")
}
