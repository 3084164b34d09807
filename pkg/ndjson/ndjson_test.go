package ndjson_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math/rand"
	"os"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"testing/quick"

	"yarn2bun/pkg/model"
	"yarn2bun/pkg/ndjson"
)

func readAll(r io.Reader) (records []model.Record, err error) {
	for reader := ndjson.NewReader(r); ; {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return records, err
		}
		records = append(records, record)
	}
}

func writeAll(t testing.TB, records []model.Record) string {
	t.Helper()
	var out bytes.Buffer
	w := ndjson.NewWriter(&out)
	for _, record := range records {
		if err := w.Write(record); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// fill gives every field a value, so that one without a codec shows.
func fill(v reflect.Value, random *rand.Rand) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			fill(v.Field(i), random)
		}
		if bin, ok := v.Addr().Interface().(*model.Bin); ok {
			bin.Path = ""
		}
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 2))
		fill(v.Index(0), random)
		fill(v.Index(1), random)
	default:
		for v.IsZero() || v.Kind() == reflect.Map && v.Len() == 0 {
			value, _ := quick.Value(v.Type(), random)
			v.Set(value)
		}
	}
}

func TestEveryFieldComesBack(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for range 50 {
		begin, edit := &model.Begin{}, &model.Edit{}
		records := []model.Record{
			begin, &model.Entry{}, &model.Workspace{}, &model.Settings{}, &model.Meta{},
			&model.Edge{}, &model.Key{}, &model.Layout{}, edit, &model.Warning{}, &model.End{},
		}
		for _, record := range records {
			fill(reflect.ValueOf(record).Elem(), random)
		}
		begin.Format, edit.Value = model.Format, `{"a":[true,"\u0000"]}`
		text := writeAll(t, records)
		var spread bytes.Buffer
		for line := range strings.Lines(text) {
			if err := json.Indent(&spread, []byte(line), "", "\t"); err != nil {
				t.Fatal(err)
			}
		}
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(&spread)} {
			if got, err := readAll(r); err != nil || !reflect.DeepEqual(got, records) {
				t.Fatalf("%v\n%s\n%s", err, text, writeAll(t, got))
			}
		}
	}
}

func TestLongLine(t *testing.T) {
	records := []model.Record{&model.Begin{Format: 1}, &model.Warning{Message: strings.Repeat("x", 15<<20)}, &model.End{}}
	if got, err := readAll(strings.NewReader(writeAll(t, records))); err != nil || !reflect.DeepEqual(got, records) {
		t.Fatal(err)
	}
}

func fixture(t testing.TB) string {
	text, err := os.ReadFile("../../testdata/format1/stream.ndjson")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func FuzzStream(f *testing.F) {
	for line := range strings.Lines(fixture(f)) {
		f.Add(`{"type":"begin","format":1}` + "\n" + line + "{\n\"type\": \"end\"}")
	}
	f.Fuzz(func(t *testing.T, text string) {
		records, err := readAll(strings.NewReader(text))
		if err != nil {
			return
		}
		once := writeAll(t, records)
		if again, err := readAll(strings.NewReader(once)); err != nil || writeAll(t, again) != once {
			t.Errorf("%v\n%s", err, once)
		}
	})
}

func BenchmarkReadAndWrite(b *testing.B) {
	lines := strings.SplitAfter(fixture(b), "\n")
	text := lines[0] + strings.Repeat(strings.Join(lines[1:len(lines)-2], ""), 500) + lines[len(lines)-2]
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		records, err := readAll(strings.NewReader(text))
		if err != nil {
			b.Fatal(err)
		}
		writeAll(b, records)
	}
}

func TestReuseRecords(t *testing.T) {
	records := []model.Record{
		&model.Begin{Format: 1},
		&model.Entry{ID: "a", Patterns: []string{"a@1"}, Commit: "c"},
		&model.Entry{ID: "b", Patterns: []string{"b@1", "b@2"}},
		&model.End{},
	}
	reader := ndjson.NewReader(strings.NewReader(writeAll(t, records)))
	reader.ReuseRecords = true
	var pointers []*model.Entry
	var copies []model.Record
	for range records {
		record, err := reader.Read()
		if err != nil {
			t.Fatal(err)
		}
		if entry, ok := record.(*model.Entry); ok {
			copied := *entry
			pointers, copies = append(pointers, entry), append(copies, &copied)
		}
	}
	if pointers[0] != pointers[1] {
		t.Error("the second entry is a new record")
	}
	if !reflect.DeepEqual(copies, records[1:3]) {
		t.Errorf("the copies are %+v and %+v", copies[0], copies[1])
	}
}

func TestFaults(t *testing.T) {
	const begin, end = `{"type":"begin","format":1}` + "\n", `{"type":"end"}` + "\n"
	for text, want := range map[string]string{
		begin:                                   "the input stopped before the end record",
		end:                                     `the stream starts with a "end" record instead of begin`,
		begin + begin:                           "a second begin record",
		begin + end + end:                       `a "end" record follows the end record`,
		`{"type":"begin","format":2}`:           "the stream has format 2, and this release reads format 1",
		begin + `[]`:                            "not a record: a record is a JSON object",
		begin + `{"id":"a"}`:                    `the record has no "type"`,
		begin + `{"type":"key","id":1}`:         "a field of this key record has the wrong type: expected string",
		begin + `{"type":"key",}`:               "not valid JSON",
		begin + "{\"type\":\"key\",\"\xe9\":1}": "not valid UTF-8",
	} {
		if _, err := readAll(strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s\ngives %v, want %s", text, err, want)
		}
	}
}

func TestMembersInAnyOrderAndSpelling(t *testing.T) {
	want := &model.Key{Key: "k", ID: "i", Path: "p"}
	for _, line := range []string{
		`{"type":"key","key":"k","id":"i","bundled":null,"path":"p"}`,
		`{"path":"p","id":"i","type":"key","key":"k"}`,
		`{"type":"key","key": "k", "id" :"old","later":{"id":1},"\u0069d":"i","path":"p"}`,
	} {
		got, err := readAll(strings.NewReader(`{"type":"begin","format":1}` + "\n" + line + "\n" + `{"type":"end"}`))
		if err != nil || !reflect.DeepEqual(got[1], want) {
			t.Errorf("%s\ngives %v, %v", line, got, err)
		}
	}
}
