package interp

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/runtime/forth"
)

// includes is the files that have been included, for REQUIRED.
type includes struct {
	log  []inclusion
	seen map[string]bool // by identity
}

type inclusion struct {
	name     string // as the source wrote it
	identity string
	file     *source.File
	entries  int // how many names the program had then, for markers
}

func (i *includes) note(f inclusion) {
	if i.seen == nil {
		i.seen = map[string]bool{}
	}
	i.log = append(i.log, f)
	i.seen[f.identity] = true
}

// forget drops the files that were first included when there were more than that many names.
func (i *includes) forget(entries int) {
	i.log = slices.DeleteFunc(slices.Clone(i.log), func(f inclusion) bool { return f.entries > entries })
	clear(i.seen)
	for _, f := range i.log {
		i.seen[f.identity] = true
	}
}

// identify returns the same string for all the names of a file.
func identify(name string) string {
	if real, err := filepath.EvalSymlinks(name); err == nil {
		name = real
	}
	if abs, err := filepath.Abs(name); err == nil {
		return abs
	}
	return name
}

// searchPath returns where a file is looked for: beside the one that names it, in the working directory and on the
// include path; and then in the built-in library.
func (r *Reader) searchPath(name string, from source.Pos) (onDisk, inLibrary []string) {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		name = filepath.Join(os.Getenv("HOME"), rest)
	}
	switch {
	case from.File.Library:
		return nil, []string{path.Join(path.Dir(strings.TrimPrefix(from.File.Name, forth.IncludePrefix)), name), name}
	case filepath.IsAbs(name):
		return []string{filepath.Clean(name)}, []string{name}
	}
	for _, folder := range append([]string{filepath.Dir(from.File.Name), ""}, r.IncludePath...) {
		onDisk = append(onDisk, filepath.Join(folder, name))
	}
	return slices.Compact(onDisk), []string{name}
}

// open finds a file on the search path.
func (r *Reader) open(name string, from source.Pos) (f *source.File, identity string, err error) {
	onDisk, inLibrary := r.searchPath(name, from)
	for _, path := range onDisk {
		if f, err = source.Read(path); err == nil {
			f.From = from
			return f, identify(f.Name), nil
		} else if !errors.Is(err, fs.ErrNotExist) {
			return nil, "", err
		}
	}
	for _, name := range inLibrary {
		if f = forth.Include(path.Clean(name)); f != nil {
			f.From = from
			return f, f.Name, nil
		}
	}
	return nil, "", fs.ErrNotExist
}

// includeInput returns the input of a file to include, or nil if once is set and it has been included before.
// The program has that many names so far.
func (r *Reader) includeInput(name string, pos source.Pos, once bool, entries int) *input {
	f, identity, err := r.open(name, pos)
	seen := once && r.includes.seen[identity]
	if paths, _ := r.searchPath(name, pos); !seen && paths != nil {
		if f != nil && !f.Library {
			paths = paths[:slices.Index(paths, f.Name)+1]
		}
		r.stager().Including(paths, f)
	}
	if once && !seen {
		r.stager().Requiring(name)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		r.failMissingFile(name, pos)
	case err != nil:
		r.report.fail(throwFileIO, pos, "%v", err)
	}
	if r.includes.note(inclusion{name, identity, f, entries}); seen {
		return nil
	}
	src := r.input
	plain := src.plain && r.machine.Waiting() == src.waiting && !r.machine.Pinned()
	var then *point
	if plain {
		then = r.pointAt(src.start + r.toIn())
	}
	return r.fileInput(f, then, plain)
}

func (r *Reader) failMissingFile(name string, pos source.Pos) {
	m := diag.Errorf(pos, "cannot include %s: no such file", quote(name))
	m.Hint = "it is looked for beside this file, in the working directory, in the -I folders and in the built-in library"
	if what := unsupported[name]; what != "" {
		m.Text, m.Hint = fmt.Sprintf("%s is not supported: forthc has no %s", quote(name), what), ""
	}
	r.report.raiseFatal(throwNoFile, m)
}
