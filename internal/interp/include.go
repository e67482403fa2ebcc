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
	"forthc/internal/eval"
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
	entries  int // how many names the program had then, for markers
}

func (i *includes) note(name, identity string, entries int) {
	if i.seen == nil {
		i.seen = map[string]bool{}
	}
	i.log = append(i.log, inclusion{name, identity, entries})
	i.seen[identity] = true
}

// forget drops the files that were first included when there were more than that many names.
func (i *includes) forget(entries int) {
	i.log = slices.DeleteFunc(i.log, func(f inclusion) bool { return f.entries > entries })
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

// open finds a file beside the one that names it, in the working directory,
// on the include path or in the built-in library.
func (r *Reader) open(name string, from source.Pos) (f *source.File, identity string, err error) {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		name = filepath.Join(os.Getenv("HOME"), rest)
	}
	folders, inLibrary := []string{""}, []string{name}
	if !filepath.IsAbs(name) {
		folders = append([]string{filepath.Dir(from.File.Name), ""}, r.IncludePath...)
	}
	if from.File.Library {
		folders, inLibrary = nil, []string{path.Join(path.Dir(strings.TrimPrefix(from.File.Name, forth.IncludePrefix)), name), name}
	}
	for _, folder := range folders {
		if f, err = source.Read(filepath.Join(folder, name)); err == nil {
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
	switch {
	case errors.Is(err, fs.ErrNotExist) && r.WritesFiles:
		r.machine.Need(eval.Input, "a file that the program may write")
	case errors.Is(err, fs.ErrNotExist):
		r.failMissingFile(name, pos)
	case err != nil:
		r.report.fail(throwFileIO, pos, "%v", err)
	}
	seen := r.includes.seen[identity]
	if r.includes.note(name, identity, entries); once && seen {
		return nil
	}
	src := r.input
	plain := src.plain && r.machine.Frames() == src.frames+1 && !r.machine.Catching()
	var then *point
	if plain {
		then = &point{file: src.file, offset: src.start + r.cursor(), then: src.then}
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
