package interp

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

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
func (in *Interp) open(name string, from source.Pos) (f *source.File, identity string, err error) {
	if rest, ok := strings.CutPrefix(name, "~/"); ok {
		name = filepath.Join(os.Getenv("HOME"), rest)
	}
	folders, inLibrary := []string{""}, []string{name}
	if !filepath.IsAbs(name) {
		folders = append([]string{filepath.Dir(from.File.Name), ""}, in.IncludePath...)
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

// include interprets a file, unless once is set and it has been included before.
func (in *Interp) include(name string, pos source.Pos, once bool) {
	f, identity, err := in.open(name, pos)
	switch {
	case errors.Is(err, fs.ErrNotExist) && in.WritesFiles:
		in.Machine.Need(eval.Input, "a file that the program may write")
	case errors.Is(err, fs.ErrNotExist):
		in.failMissingFile(name, pos)
	case err != nil:
		in.fail(throwFileIO, pos, "%v", err)
	}
	seen := in.includes.seen[identity]
	if in.includes.note(name, identity, len(in.entries)); once && seen {
		return
	}
	src := in.input
	plain := src.plain && in.Machine.Frames() == src.frames+1 && !in.Machine.Catching()
	var then *point
	if plain {
		then = &point{file: src.file, offset: src.start + in.cursor(), then: src.then}
	}
	in.interpretFile(f, then, plain)
}

func (in *Interp) includeNamed(once bool) {
	name, pos := in.needName()
	in.include(name, pos, once)
}

func (in *Interp) includeString(once bool) { in.include(string(in.Machine.PopString()), in.pos, once) }
