package interp

import (
	"bytes"
	"maps"
	"slices"
	"strings"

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
	library := in.exportNames()
	for _, e := range in.entries {
		switch {
		case e.forward:
			in.exportForward(e)
		case e.kind == colonKind && reachesCaller(e.word):
			in.exportMacro(e)
		}
	}
	in.setVariable(ir.LibEntryName, in.string2([]byte(entry))...)
	if in.checkpoint != nil {
		at := in.Rest()[0]
		in.setVariable(ir.LibLastPlace, append(in.string2([]byte(at.File.Name)), uint64(at.Line()))...)
	}

	files := &fileExport{in: in, stamps: map[string]uint64{}, texts: map[string][]uint64{}, named: map[[2]string]bool{}}
	files.addIncluded(library)
	files.addNamedIn(texts)
	in.setVariable(ir.LibKnownFiles, files.takeList())
	files.addLibrary()
	in.setVariable(ir.LibLibraryFiles, files.takeList())
	in.setVariable(ir.LibStamps, files.lastStamp)
}

// exportNames lists the names, oldest first, and returns how many of them are the library's.
func (in *Interp) exportNames() (library int) {
	for id := range in.wordlists {
		in.preset(id+wordlistSize-8, cellBytes(^id))
	}
	var names []uint64
	for _, name := range slices.Sorted(maps.Keys(in.root.names)) {
		if e := in.root.names[name]; e != nil && e.Library {
			names = append(names, in.root.id, in.nt(e))
		}
	}
	for _, e := range in.Builtins() {
		names = append(names, in.forth.id, in.nt(e))
	}
	library = len(names) / 2
	for _, e := range in.entries {
		in.refresh(e)
		names = append(names, e.list.id, in.nt(e))
	}
	in.setVariable(ir.LibBuiltNames, in.table(names...))
	in.setVariable(ir.LibNumBuilt, uint64(len(names)/2))
	in.setVariable(ir.LibNumNames, uint64(len(names)/2))
	in.setVariable(ir.LibNumLibrary, uint64(library))
	in.setVariable(ir.LibLatest, in.nt(in.latest))
	in.setVariable(ir.LibLatestNT, in.nt(in.latestXT))
	return library
}

// exportForward has a word that is still to be defined execute a cell, which the run-time interpreter fills.
func (in *Interp) exportForward(e *Entry) {
	cell := in.table(0)
	e.word.Code = []ir.Instr{{Op: ir.Const, Arg: int64(cell)}, {Op: ir.Load64}, {Op: ir.Execute}, {Op: ir.Exit}}
	for i := range e.word.Code {
		e.word.Code[i].Pos = e.Pos
	}
	in.annotateToken(e, ir.LibForwardFlag, cell)
}

// exportMacro gives threaded code a twin of e's word that finds its return address on the return stack in memory.
func (in *Interp) exportMacro(e *Entry) {
	twin := in.nameless(e.Name)
	id := twin.word.ID
	*twin.word = *e.word
	twin.word.ID, twin.word.Macro = id, true
	in.annotateToken(e, ir.LibTwinFlag, in.xt(twin))
}

// annotateToken sets the body of a colon definition's token, and the flag of the library that says what it means.
func (in *Interp) annotateToken(e *Entry, flag ir.Builtin, body uint64) {
	memory := &in.Machine.Memory
	memory.Store(e.token+ir.TokenBody, 8, body)
	memory.Store(e.token+ir.TokenFlags, 8, e.flags()|uint64(in.Builtin(flag).inline[0].Arg))
}

func (in *Interp) setVariable(variable ir.Builtin, cells ...uint64) {
	in.preset(in.Builtin(variable).body, cellBytes(cells...))
}

// table puts cells in the program's memory, and returns their address.
func (in *Interp) table(cells ...uint64) uint64 {
	o := in.add(&in.Space.Cells, "", ir.CreatedObject, uint64(8*len(cells)))
	in.preset(o.Body, cellBytes(cells...))
	return o.Body
}

// string2 puts text in the program's memory, and returns the cells from which 2@ gives that string.
func (in *Interp) string2(text []byte) []uint64 {
	return []uint64{uint64(len(text)), in.Text(text).Body}
}

// fileExport makes the lists of stamps (interpreter/dictionary.fs) and of known files (interpreter/include.fs).
type fileExport struct {
	in     *Interp
	stamps map[string]uint64   // by identity
	texts  map[string][]uint64 // by identity
	named  map[[2]string]bool  // by the file that names it, and the name

	lastStamp, lastKnown uint64
}

// stamp returns the record that says how many names there were when a file was first included.
func (x *fileExport) stamp(identity string, names int) uint64 {
	if x.stamps[identity] == 0 {
		x.lastStamp = x.in.table(x.lastStamp, uint64(names), 0, 0, 0, 0)
		x.stamps[identity] = x.lastStamp
	}
	return x.stamps[identity]
}

func (x *fileExport) add(stamp uint64, from, name, path string, text []uint64) {
	in := x.in
	x.lastKnown = in.table(slices.Concat(
		[]uint64{x.lastKnown, stamp}, in.string2([]byte(from)), in.string2([]byte(name)), in.string2([]byte(path)), text)...)
}

// takeList returns the files added so far, and starts another list.
func (x *fileExport) takeList() (first uint64) {
	first, x.lastKnown = x.lastKnown, 0
	return first
}

func (x *fileExport) addLibrary() {
	for _, name := range forth.Includes() {
		f := forth.Include(name)
		if x.texts[f.Name] == nil {
			x.texts[f.Name] = x.in.string2(f.Text)
		}
		x.add(x.stamp(f.Name, 0), "", name, f.Name, x.texts[f.Name])
	}
}

// addIncluded adds the names of the files that the build has read.
func (x *fileExport) addIncluded(library int) {
	done := map[string]bool{}
	for _, f := range x.in.includes.log {
		if stamp := x.stamp(f.identity, library+f.entries); !done[f.name] {
			done[f.name] = true
			x.add(stamp, "", f.name, f.name, []uint64{0, 0})
		}
	}
}

// addNamedIn adds the files that texts seem to include, and those that these do.
func (x *fileExport) addNamedIn(texts []source.Pos) {
	for i := 0; i < len(texts); i++ {
		from := texts[i]
		for _, name := range includedNames(from.File.Text[from.Offset:]) {
			key := [2]string{from.File.Name, name}
			if x.named[key] {
				continue
			}
			x.named[key] = true
			f, identity, err := x.in.open(name, from)
			if err != nil {
				continue
			}
			if x.texts[identity] == nil {
				x.texts[identity] = x.in.string2(f.Text)
				x.in.Files, texts = append(x.in.Files, f), append(texts, source.Pos{File: f})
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
