// Package forth holds the library: every word that is not a primitive, in Forth.
//
// The text interpreter reads it before each program, and only what the program
// can reach is emitted. Besides standard Forth it uses the hooks and the pragmas
// of package interp.
//
// Like every Go package here, it is part of the compiler's insides and not a library for Go programs.
package forth

import (
	"embed"
	"io/fs"
	"slices"
	"strings"

	"forthc/internal/source"
)

//go:embed *.fs kernel interpreter lib
var texts embed.FS

// The prefixes of the names that the library's files have in messages and listings.
const (
	prefix        = "<library>/"
	IncludePrefix = prefix + "lib/"
)

// order lists the files that every build reads. Each uses only those before it.
const order = `
	kernel/core kernel/control kernel/define kernel/text kernel/arithmetic kernel/output kernel/numbers
	kernel/names kernel/search-order kernel/conditional kernel/process kernel/errors kernel/environment
	double memory structure string gforth compiling dictionary loops linux arguments file xchar number-input
	input facility tools try
	float float-pair float-exp float-trig float-decimal float-output complex random
	time block directory dynamic-string shell start-up`

// interpreterOrder lists the files of the run-time interpreter, which follow the others.
const interpreterOrder = `
	space detail input escape executable operations inner definition dictionary define
	assembler stack-cache jumps templates primitives translate
	compile control locals block-syntax slot-form locals-block colon to number entry outer nest include resume quit assumptions`

// alwaysThere lists Gforth's files whose words the library holds, so that including them does nothing.
const alwaysThere = `
	assert.fs blocks.fs debugs.fs ekey.fs endtry-iferror.fs environ.fs except.fs extend.fs float.fs
	glocals.fs locals.fs look.fs macros.fs mkdir.fs quotations.fs quotes.fs random.fs search.fs see.fs string.fs
	struct.fs struct0x.fs stuff.fs table.fs termsize.fs utf-8.fs vt100.fs
	compat/assert.fs compat/control.fs compat/defer.fs compat/exception.fs compat/execute-parsing.fs
	compat/loops.fs compat/macros.fs compat/required.fs compat/strcomp.fs compat/struct.fs compat/vocabulary.fs`

// Files returns the library in the order that it is read, with the run-time interpreter or without.
func Files(interpreter bool) []*source.File {
	names := strings.Fields(order)
	if interpreter {
		for name := range strings.FieldsSeq(interpreterOrder) {
			names = append(names, "interpreter/"+name)
		}
	}
	files := make([]*source.File, len(names))
	for i, name := range names {
		if files[i] = file(name + ".fs"); files[i] == nil {
			panic("the library has no file " + name)
		}
	}
	return files
}

// Include returns a file that programs can include, such as "random.fs", or nil.
func Include(name string) *source.File {
	if slices.Contains(strings.Fields(alwaysThere), name) {
		return &source.File{Name: IncludePrefix + name, Library: true}
	}
	return file("lib/" + name)
}

// Includes returns every name that Include knows.
func Includes() []string {
	names := strings.Fields(alwaysThere)
	for _, pattern := range []string{"lib/*.fs", "lib/*/*.fs"} {
		paths, _ := fs.Glob(texts, pattern) // only a malformed pattern fails
		for _, path := range paths {
			names = append(names, strings.TrimPrefix(path, "lib/"))
		}
	}
	return names
}

func file(name string) *source.File {
	text, err := texts.ReadFile(name)
	if err != nil {
		return nil
	}
	return &source.File{Name: prefix + name, Text: text, Library: true}
}
