package verify

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"yarn2bun/internal/project/cleanup"
)

// standIns are programs under Yarn's names, which record their call and fail.
type standIns struct{ folder, log string }

var yarnNames = []string{"yarn", "yarnpkg"}

// The fields of a call end with a unit separator, which no command line has.
const (
	separator    = "\x1f"
	refusal      = "yarn2bun: Yarn was called, but there is none after the move"
	posixStandIn = "#!/bin/sh\nprintf '%s\\037' \"NAME${1+ }$*\" \"$PWD\" \"$npm_lifecycle_event\" >>LOG\n" +
		"echo '" + refusal + "' >&2\nexit 127\n"
	batchStandIn = "@echo off\r\n>>LOG echo NAME %*" + separator + "%CD%" + separator + "%npm_lifecycle_event%" + separator + "\r\n" +
		">&2 echo " + refusal + "\r\nexit /b 127\r\n"
	fieldsPerCall = 3
)

func newStandIns(scratch string) (standIns, error) {
	s := standIns{folder: filepath.Join(scratch, "bin"), log: filepath.Join(scratch, "calls")}
	if err := os.Mkdir(s.folder, 0o777); err != nil {
		return s, err
	}
	for _, name := range yarnNames {
		if err := s.write(s.folder, name); err != nil {
			return s, err
		}
	}
	return s, nil
}

func (s standIns) write(folder, name string) error {
	file, text, log := filepath.Join(folder, name), posixStandIn, cleanup.Quote(s.log)
	if runtime.GOOS == "windows" {
		_ = os.Remove(file + ".exe") // it would come first
		file, text, log = file+".cmd", batchStandIn, `"`+s.log+`"`
	}
	_ = os.Remove(file) // it may be a link to a file that Bun's cache shares
	return os.WriteFile(file, []byte(strings.NewReplacer("NAME", name, "LOG", log).Replace(text)), 0o777)
}

// replaceIn takes the place of a Yarn that a workspace has as a dependency, which scripts would find before PATH.
func (s standIns) replaceIn(workspace string) error {
	commands := filepath.Join(workspace, "node_modules", ".bin")
	for _, name := range yarnNames {
		isThere := func(ending string) bool {
			_, err := os.Lstat(filepath.Join(commands, name+ending))
			return err == nil
		}
		if slices.ContainsFunc([]string{"", ".exe"}, isThere) {
			if err := s.write(commands, name); err != nil {
				return err
			}
		}
	}
	return nil
}

// takeCalls returns the different calls since the last time. Their folders are absolute.
func (s standIns) takeCalls() (calls []Call) {
	taken := s.log + ".taken"
	if os.Rename(s.log, taken) != nil {
		return nil
	}
	text, _ := os.ReadFile(taken)
	_ = os.Remove(taken)
	isKnown := map[Call]bool{}
	for fields := range slices.Chunk(strings.Split(string(text), separator), fieldsPerCall) {
		if len(fields) < fieldsPerCall {
			break
		}
		if call := (Call{Command: strings.TrimSpace(fields[0]), Folder: fields[1], Script: fields[2]}); !isKnown[call] {
			calls, isKnown[call] = append(calls, call), true
		}
	}
	return calls
}
