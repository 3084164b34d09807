package diag

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"yarn2bun/pkg/model"
)

func same(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func at(file string, line int) model.Source { return model.Source{File: file, Line: line} }

func TestErrorsAreSortedAndNotRepeated(t *testing.T) {
	list := Errors{
		Errorf(at("yarn.lock", 10), "", "ten"), Errorf(at("yarn.lock", 9), "", "nine"), Errorf(at("package.json", 0), "", "whole file"),
		Errorf(at("yarn.lock", 10), "", "ten"), Errorf(at("", 0), "", "no file"),
	}
	same(t, list.Err().Error(), "no file\npackage.json: whole file\nyarn.lock:9: nine\nyarn.lock:10: ten")
	if err := (Errors{}).Err(); err != nil {
		t.Errorf("no problems are the error %v", err)
	}
}

func TestListFindsTheProblemsInAnyError(t *testing.T) {
	one := Errorf(at("a", 1), "remedy", "cause")
	same(t, List(fmt.Errorf("wrapped: %w", one))[0].Remedy, "remedy")
	same(t, List(fmt.Errorf("wrapped: %w", Errors{one, one})).Error(), "a:1: cause\na:1: cause")
	same(t, List(errors.New("plain")).Error(), "plain")
}

func TestReasonLeavesOutThePath(t *testing.T) {
	same(t, Reason(&fs.PathError{Op: "open", Path: "a", Err: fs.ErrPermission}), "permission denied")
	same(t, Reason(errors.New("plain")), "plain")
}

func TestPrintable(t *testing.T) {
	same(t, Printable("é\t漢"), "é\t漢")
	same(t, Printable("a\x1b[2J\r\nb\u202e"), `a\x1b[2J\r\nb\u202e`)
}

func TestNoPasswordInMessages(t *testing.T) {
	const address = "https://user:password@example.com/a.tgz"
	var warnings Warnings
	warnings.Addf(MissingHash, at("", 0), "see %s", address)
	for _, text := range []string{Printable(address), warnings[0].Message} {
		if strings.Contains(text, "password") || !strings.Contains(text, "example.com/a.tgz") {
			t.Errorf("got %s", text)
		}
	}
}

func TestSomeAndCount(t *testing.T) {
	same(t, Some(strings.Fields("a b c d e f g h")), "a, b, c, d, e, f, g, h")
	same(t, Some(strings.Fields("a b c d e f g h i j")), "a, b, c, d, e, f, g, h and 2 more")
	same(t, Count(0, "edit")+", "+Count(1, "edit")+", "+Count(2, "edit"), "0 edits, 1 edit, 2 edits")
}
