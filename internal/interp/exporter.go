package interp

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/runtime/forth"
)

// Export tells the run-time interpreter of every name, of every file included, and of the
// entry word. The files that the given texts seem to include go into the executable too.
//
// It fills in variables of runtime/forth/interpreter. What they point to is linked only
// if the program can reach code that reads them.
func (in *Interp) Export(texts []source.Pos, entry string, reachesCaller func(*ir.Word) bool) {
	x := &exporter{machine: in.Machine, alloc: in.Alloc, dict: in.Dict, reader: in.Reader}
	x.export(texts, entry, reachesCaller)
}

// exporter writes what the build has defined into the tables of the run-time interpreter.
type exporter struct {
	machine *eval.Machine
	alloc   *Allocator
	dict    *Dictionary
	reader  *Reader
}

func (x *exporter) export(texts []source.Pos, entry string, reachesCaller func(*ir.Word) bool) {
	library := x.exportNames()
	for _, e := range x.dict.entries {
		switch {
		case e.forward:
			x.exportForward(e)
		case e.kind == colonKind && reachesCaller(e.word):
			x.exportMacro(e)
		}
	}
	x.setVariable(ir.LibEntryName, x.alloc.string2([]byte(entry))...)
	if rest := x.reader.Rest(); len(rest) > 0 {
		at := rest[0]
		x.setVariable(ir.LibLastPlace, append(x.alloc.string2([]byte(at.File.Name)), uint64(at.Line()))...)
	}

	files := &fileExporter{
		alloc: x.alloc, reader: x.reader,
		stamps: map[string]uint64{}, texts: map[string][]uint64{}, named: map[[2]string]bool{},
	}
	files.addIncluded(library)
	files.addNamedIn(texts)
	x.setVariable(ir.LibKnownFiles, files.takeList())
	files.addLibrary()
	x.setVariable(ir.LibLibraryFiles, files.takeList())
	x.setVariable(ir.LibStamps, files.lastStamp)
}

// exportNames lists the names, oldest first, and returns how many of them are the library's.
func (x *exporter) exportNames() (library int) {
	for id := range x.dict.wordlists {
		x.alloc.preset(id+wordlistSize-8, cellBytes(^id))
	}
	var names []uint64
	for _, name := range slices.Sorted(maps.Keys(x.dict.root.names)) {
		if e := x.dict.root.names[name]; e != nil && e.Library {
			names = append(names, x.dict.root.id, x.dict.nt(e))
		}
	}
	for _, e := range x.dict.Builtins() {
		names = append(names, x.dict.forth.id, x.dict.nt(e))
	}
	library = len(names) / 2
	for _, e := range x.dict.entries {
		x.dict.refresh(e)
		names = append(names, e.list.id, x.dict.nt(e))
	}
	x.setVariable(ir.LibBuiltNames, x.alloc.table(names...))
	x.setVariable(ir.LibNumBuilt, uint64(len(names)/2))
	x.setVariable(ir.LibNumNames, uint64(len(names)/2))
	x.setVariable(ir.LibNumLibrary, uint64(library))
	x.setVariable(ir.LibLatest, x.dict.nt(x.dict.latest))
	x.setVariable(ir.LibLatestNT, x.dict.nt(x.dict.latestXT))
	return library
}

// exportForward has a word that is still to be defined execute a cell, which the run-time interpreter fills.
func (x *exporter) exportForward(e *Entry) {
	cell := x.alloc.table(0)
	e.word.Transparent = true
	e.word.Code = []ir.Instr{{Op: ir.Const, Arg: int64(cell)}, {Op: ir.Load64}, {Op: ir.Execute}, {Op: ir.Exit}}
	for i := range e.word.Code {
		e.word.Code[i].Pos = e.Pos
	}
	x.annotateToken(e, ir.LibForwardFlag, cell)
}

// exportMacro gives threaded code a twin of e's word that finds its return address on the return stack in memory.
func (x *exporter) exportMacro(e *Entry) {
	twin := x.dict.nameless(e.Name)
	id := twin.word.ID
	*twin.word = *e.word
	twin.word.ID, twin.word.Macro = id, true
	x.annotateToken(e, ir.LibTwinFlag, x.dict.xt(twin))
}

// annotateToken sets the body of a colon definition's token, and the flag of the library that says what it means.
func (x *exporter) annotateToken(e *Entry, flag ir.Builtin, body uint64) {
	memory := &x.machine.Memory
	memory.Store(e.token+ir.TokenBody, 8, body)
	memory.Store(e.token+ir.TokenFlags, 8, e.flags()|uint64(x.dict.Builtin(flag).inline[0].Arg))
}

func (x *exporter) setVariable(variable ir.Builtin, cells ...uint64) {
	x.alloc.preset(x.dict.Builtin(variable).body, cellBytes(cells...))
}

// fileExporter makes the lists of stamps (interpreter/dictionary.fs) and of known files (interpreter/include.fs).
type fileExporter struct {
	alloc  *Allocator
	reader *Reader

	stamps map[string]uint64   // by identity
	texts  map[string][]uint64 // by identity
	named  map[[2]string]bool  // by the file that names it, and the name

	lastStamp, lastKnown uint64
}

// stamp returns the record that says how many names there were when a file was first included.
func (x *fileExporter) stamp(identity string, names int) uint64 {
	if x.stamps[identity] == 0 {
		x.lastStamp = x.alloc.table(x.lastStamp, uint64(names), 0, 0, 0, 0)
		x.stamps[identity] = x.lastStamp
	}
	return x.stamps[identity]
}

func (x *fileExporter) add(stamp uint64, from, name, path string, text []uint64) {
	x.lastKnown = x.alloc.table(slices.Concat(
		[]uint64{x.lastKnown, stamp}, x.alloc.string2([]byte(from)), x.alloc.string2([]byte(name)), x.alloc.string2([]byte(path)), text)...)
}

// takeList returns the files added so far, and starts another list.
func (x *fileExporter) takeList() (first uint64) {
	first, x.lastKnown = x.lastKnown, 0
	return first
}

func (x *fileExporter) addLibrary() {
	for _, name := range forth.Includes() {
		f := forth.Include(name)
		if x.texts[f.Name] == nil {
			x.texts[f.Name] = x.alloc.string2(f.Text)
		}
		x.add(x.stamp(f.Name, 0), "", name, f.Name, x.texts[f.Name])
	}
}

// addIncluded adds the names of the files that the build has read.
func (x *fileExporter) addIncluded(library int) {
	done := map[string]bool{}
	for _, f := range x.reader.includes.log {
		if stamp := x.stamp(f.identity, library+f.entries); !done[f.name] {
			done[f.name] = true
			x.add(stamp, "", f.name, f.name, []uint64{0, 0})
		}
	}
}

// addNamedIn adds the files that texts seem to include, and those that these do.
func (x *fileExporter) addNamedIn(texts []source.Pos) {
	for i := 0; i < len(texts); i++ {
		from := texts[i]
		for _, name := range includedNames(from.File.Text[from.Offset:]) {
			key := [2]string{from.File.Name, name}
			if x.named[key] {
				continue
			}
			x.named[key] = true
			f, identity, err := x.reader.open(name, from)
			if err != nil {
				continue
			}
			if x.texts[identity] == nil {
				x.texts[identity] = x.alloc.string2(f.Text)
				x.reader.Files, texts = append(x.reader.Files, f), append(texts, source.Pos{File: f})
			}
			x.add(x.stamp(identity, 0), from.File.Name, name, f.Name, x.texts[identity])
		}
	}
}

// includedNames returns the names that follow INCLUDE and REQUIRE in text, and the strings before INCLUDED and REQUIRED.
func includedNames(text []byte) (names []string) {
	for line := range bytes.Lines(text) {
		fields := strings.Fields(string(line))
		for i, field := range fields {
			if field == `\` {
				break
			}
			switch strings.ToLower(field) {
			case ir.LibInclude.String(), ir.LibRequire.String(), ir.LibNeeds.String():
				names = append(names, fields[i+1:min(i+2, len(fields))]...)
			case ir.LibIncluded.String(), ir.LibRequired.String():
				if i > 0 && strings.HasSuffix(fields[i-1], `"`) {
					names = append(names, strings.Trim(fields[i-1], `"`))
				}
			}
		}
	}
	return names
}
