package script

import (
	"crypto/sha1"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"yarn2bun/internal/testbed"
)

func init() {
	Define("registry", startRegistry)
	DefineForRegistry("publish", publish)
	DefineForRegistry("tarball-path", tarballPath)
	DefineForRegistry("serve", serve)
	DefineForRegistry("hashes", hashes)
	defineForRegistry("login", login)
	defineForRegistry("respond", respond)
	defineForRegistry("requests", requests)
	DefineForRegistry("close-registry", func(_ *State, r *testbed.Registry, _ []string) { r.Close() })
	Define("pack", pack)
}

// mainRegistry names the registry that every script has. A registry's name is also the variable with its address.
const mainRegistry = "REGISTRY"

// registry adds to a test registry what a script can ask of it.
type registry struct {
	*testbed.Registry

	mu            sync.Mutex
	authorization string
	statuses      map[string]int // by a part of the path
}

func newRegistry(served *testbed.Registry) *registry {
	r := &registry{Registry: served, statuses: map[string]int{}}
	r.Intercept(r.refuse)
	return r
}

// refuse answers the requests that login and respond have ruled out.
func (r *registry) refuse(w http.ResponseWriter, request *http.Request) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.authorization != "" && request.Header.Get("Authorization") != r.authorization {
		http.Error(w, `{"error":"Unauthorized"}`, http.StatusUnauthorized)
		return true
	}
	for part, status := range r.statuses {
		if strings.Contains(request.URL.Path, part) {
			w.WriteHeader(status)
			return true
		}
	}
	return false
}

// publishAll publishes what dir has, in the order of the names. A folder is a package,
// and a file lists packages as publishListed takes them, one a line.
func publishAll(r *testbed.Registry, dir string) error {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, entry := range entries {
		publish := publishList
		if entry.IsDir() {
			publish = publishFolder
		}
		err = errors.Join(err, publish(r, filepath.Join(dir, entry.Name())))
	}
	return err
}

func publishList(r *testbed.Registry, file string) error {
	text, err := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		publishListed(r, strings.TrimSpace(line))
	}
	return err
}

// publishListed publishes a package that is given as name@version, or as the text of its package.json.
func publishListed(r *testbed.Registry, text string) {
	if strings.HasPrefix(text, "{") {
		r.Publish(text)
	} else {
		r.Add(text)
	}
}

func publishFolder(r *testbed.Registry, dir string) error {
	manifest, err := os.ReadFile(filepath.Join(dir, "package.json"))
	if err != nil {
		return err
	}
	files, err := readFolder(dir)
	if err != nil {
		return err
	}
	r.Publish(string(manifest), files...)
	return nil
}

// DefineForRegistry is Define for a command that acts on the main registry, or on another after "-on NAME".
func DefineForRegistry(name string, run func(*State, *testbed.Registry, []string)) {
	defineForRegistry(name, func(s *State, r *registry, args []string) { run(s, r.Registry, args) })
}

func defineForRegistry(name string, run func(*State, *registry, []string)) {
	Define(name, func(s *State, args []string) {
		chosen := mainRegistry
		if len(args) >= 2 && args[0] == "-on" {
			chosen, args = args[1], args[2:]
		}
		if s.registries[chosen] == nil {
			s.Fatalf("no registry is called %s", chosen)
		}
		run(s, s.registries[chosen], args)
	})
}

// AddRegistry makes a running registry known to the script, and puts its address into the variable of that name.
func (s *State) AddRegistry(name string, r *testbed.Registry) {
	s.registries[name] = newRegistry(r)
	s.Setenv(name, r.URL)
	s.Setenv(name+"_HOST", r.Server.Listener.Addr().String())
}

// startRegistry starts a further registry.
func startRegistry(s *State, args []string) {
	s.Usage(len(args) == 1 || len(args) == 2, "registry NAME [/PATH]")
	s.AddRegistry(args[0], testbed.NewRegistryAt(s.test, strings.Join(args[1:], ""), (*httptest.Server).Start))
}

// publish adds packages. Each is name@version, the text of a package.json, or a folder that starts with "." or "/".
func publish(s *State, r *testbed.Registry, args []string) {
	s.Usage(len(args) > 0 && !slices.Contains(args, ""), "publish NAME@VERSION|JSON|FOLDER...")
	for _, arg := range args {
		if arg[0] == '.' || arg[0] == '/' {
			s.Check(publishFolder(r, s.MkAbs(arg)))
		} else {
			publishListed(r, arg)
		}
	}
}

// tarballPath sets where packages are published from now on.
func tarballPath(s *State, r *testbed.Registry, args []string) {
	s.Usage(len(args) == 1, "tarball-path /PATH/WITH/NAME/AND/VERSION")
	r.TarballPath = func(name, version string) string {
		return strings.NewReplacer("NAME", name, "VERSION", version).Replace(args[0])
	}
}

// serve puts a file at a path of the registry.
func serve(s *State, r *testbed.Registry, args []string) {
	s.Usage(len(args) == 2, "serve /PATH FILE")
	r.Serve(args[0], []byte(s.ReadFile(args[1])))
}

// pack makes a tarball of a folder. In it the files are below "package", or below the name that is given.
func pack(s *State, args []string) {
	s.Usage(len(args) == 2 || len(args) == 3, "pack FOLDER FILE [TOP]")
	top := "package"
	if len(args) == 3 {
		top = args[2]
	}
	s.writeFile(args[1], string(testbed.Tarball(top, s.Folder(args[0])...)))
}

// hashes puts the integrity of a published tarball into VARIABLE, and its SHA-1 into VARIABLE_SHA1.
func hashes(s *State, r *testbed.Registry, args []string) {
	s.Usage(len(args) == 3, "hashes NAME VERSION VARIABLE")
	tarball := r.File(r.TarballPath(args[0], args[1]))
	if tarball == nil {
		s.Fatalf("%s@%s is not published", args[0], args[1])
	}
	s.Setenv(args[2], testbed.Integrity(tarball))
	s.Setenv(args[2]+"_SHA1", fmt.Sprintf("%x", sha1.Sum(tarball)))
}

// login makes the registry answer 401 to a request without this Authorization header. The empty text ends that.
func login(s *State, r *registry, args []string) {
	s.Usage(len(args) == 1, "login 'Bearer TOKEN'")
	r.mu.Lock()
	defer r.mu.Unlock()
	r.authorization = args[0]
}

// respond makes the registry answer with a status wherever the path has the text. The status 200 ends that.
func respond(s *State, r *registry, args []string) {
	s.Usage(len(args) == 2, "respond STATUS TEXT")
	status, err := strconv.Atoi(args[0])
	s.Check(err)
	r.mu.Lock()
	defer r.mu.Unlock()
	r.statuses[args[1]] = status
	if status == http.StatusOK {
		delete(r.statuses, args[1])
	}
}

// requests prints the path and Authorization header of each request since its last call, sorted.
func requests(s *State, r *registry, args []string) {
	s.Usage(len(args) == 0, "requests")
	var lines []string
	for _, request := range r.Requests() {
		lines = append(lines, strings.TrimSpace(request.URL.Path+" "+request.Header.Get("Authorization"))+"\n")
	}
	r.Intercept(r.refuse)
	slices.Sort(lines)
	s.Print(strings.Join(lines, ""))
}
