package interp

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"forthc/internal/graph"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/runtime/forth"
)

// Exporter writes what the build has defined into the variables of runtime/forth/interpreter. What they point
// to is linked only if the program can reach code that reads them.
type Exporter struct {
	alloc *Allocator
	dict  *Dictionary
	files *fileExporter

	library []ir.Item                // a word list and a name token for each of its names
	tables  map[*Entry]ir.Item       // of names, by the entries that they hold
	texts   map[*source.File]ir.Item // the end of the longest copy
}

// Export tells the run-time interpreter of every name, of every file included, and of the entry word, as they are now.
// It may take over from the snapshots, oldest first. The files that it would then seem to include go into the executable too.
func (in *Interp) Export(from []*Snapshot, entry string, reachesCaller func(*ir.Word) bool) *Exporter {
	x := &Exporter{alloc: in.Alloc, dict: in.Dict, tables: map[*Entry]ir.Item{}, texts: map[*source.File]ir.Item{}}
	x.files = &fileExporter{
		alloc: in.Alloc, reader: in.Reader, text: x.text,
		stamps: map[string]ir.Item{}, files: map[string]*source.File{}, named: map[[2]string]bool{},
	}
	x.listLibrary()
	now := in.Snapshot()
	for _, s := range slices.Backward(append(slices.Clip(from), now)) {
		x.listNames(s.entries)
	}
	for _, e := range now.entries {
		if e.Referred {
			x.addFlags(e, flagReferred)
		}
		switch {
		case e.forward:
			x.exportForward(e)
		case e.kind == colonKind && reachesCaller(e.word):
			x.exportMacro(e)
		}
	}
	x.setVariable(ir.LibEntryName, x.alloc.string2([]byte(entry))...)
	x.setVariable(ir.LibNumLibrary, ir.Number(uint64(len(x.library)/2)))
	if now.rest != nil {
		at := source.Pos{File: now.rest.file, Offset: now.rest.offset}
		x.setVariable(ir.LibLastPlace, append(x.alloc.string2([]byte(at.File.Name)), ir.Number(uint64(at.Line())))...)
	}
	x.files.addIncluded(now, from)
	x.files.addNamedIn(from)
	x.setVariable(ir.LibKnownFiles, x.files.takeList())
	x.files.addLibrary()
	x.setVariable(ir.LibLibraryFiles, x.files.takeList())
	x.setVariable(ir.LibStamps, x.files.lastStamp)
	x.eachVariable(now, func(at, value ir.Item) { x.alloc.presetCells(at.Bits, value) })
	return x
}

// Resume returns code that interprets the rest of the source, from one of the snapshots on.
func (x *Exporter) Resume(s *Snapshot) (code []ir.Instr) {
	push := func(items ...ir.Item) {
		for _, item := range items {
			code = append(code, item.Instr())
		}
	}
	x.eachVariable(s, func(at, value ir.Item) { code = append(code, value.Instr(), at.Instr(), ir.Instr{Op: ir.Store64}) })
	for p := s.rest; p != nil; p = p.then {
		start := bytes.LastIndexByte(p.file.Text[:p.offset], '\n') + 1
		text := x.text(p.file, start)
		if line, _, _ := bytes.Cut(p.file.Text[start:], []byte{'\n'}); p.line.Origin != nil {
			push(p.line, text, ir.Number(uint64(len(line))))
			code = append(code, ir.Instr{Op: ir.Move})
		}
		push(text, ir.Number(uint64(len(p.file.Text)-start)), ir.Number(uint64(p.offset-start)))
		push(x.alloc.Text([]byte(p.file.Name)).At(0), ir.Number(uint64(len(p.file.Name))))
		push(ir.Number(uint64(source.Pos{File: p.file, Offset: p.offset}.Line())))
		code = append(code, ir.Instr{Op: ir.Call, Callee: x.dict.Builtin(ir.LibResume).Word()})
	}
	return append(code, ir.Instr{Op: ir.Call, Callee: x.dict.Builtin(ir.LibRunEntry).Word()})
}

// text returns the address of a copy of f's text from an offset on. Copies are shared where they can be.
func (x *Exporter) text(f *source.File, offset int) ir.Item {
	end, ok := x.texts[f]
	size := uint64(len(f.Text) - offset)
	if !ok || end.Bits-end.Origin.Body < size {
		end = x.alloc.Text(f.Text[offset:]).At(size)
		x.texts[f] = end
	}
	return end.Plus(-size)
}

// eachVariable calls set with each cell that says how far the build had got at a snapshot, and its value then.
func (x *Exporter) eachVariable(s *Snapshot, set func(at, value ir.Item)) {
	names := ir.Number(uint64(len(x.library)/2 + len(s.entries)))
	set(x.dict.Builtin(ir.LibBuiltNames).Body(), x.tables[newest(s.entries)])
	set(x.dict.Builtin(ir.LibNumBuilt).Body(), names)
	set(x.dict.Builtin(ir.LibNumNames).Body(), names)
	set(x.dict.Builtin(ir.LibLatest).Body(), s.latest)
	set(x.dict.Builtin(ir.LibLatestNT).Body(), s.latestXT)
	for _, identity := range x.files.included.Members() {
		var count int
		if i := slices.IndexFunc(s.included, func(f inclusion) bool { return f.identity == identity }); i >= 0 {
			count = len(x.library)/2 + s.included[i].entries
		}
		set(x.files.stamps[identity].Plus(8), ir.Number(uint64(count)))
	}
}

func newest(entries []*Entry) *Entry {
	if len(entries) == 0 {
		return nil
	}
	return entries[len(entries)-1]
}

// listLibrary lists the library's names, oldest first.
func (x *Exporter) listLibrary() {
	for id := range x.dict.wordlists {
		x.alloc.preset(id+wordlistSize-8, cellBytes(^id))
	}
	for _, name := range slices.Sorted(maps.Keys(x.dict.root.names)) {
		if e := x.dict.root.names[name]; e != nil && e.Library {
			x.library = append(x.library, x.dict.root.id, x.dict.nt(e))
		}
	}
	for _, e := range x.dict.Builtins() {
		x.library = append(x.library, x.dict.forth.id, x.dict.nt(e))
	}
}

// listNames makes a table that starts with the library's names and those of some entries, unless there is one.
func (x *Exporter) listNames(entries []*Entry) {
	if _, ok := x.tables[newest(entries)]; ok {
		return
	}
	names := slices.Clone(x.library)
	for _, e := range entries {
		names = append(names, e.list.id, x.dict.nt(e))
	}
	x.tables[nil] = x.alloc.table(names...)
	for _, e := range entries {
		x.tables[e] = x.tables[nil]
	}
}

// exportForward has a word that is still to be defined execute a cell, which the run-time interpreter fills.
func (x *Exporter) exportForward(e *Entry) {
	cell := x.alloc.table(ir.Number(0))
	e.word.Transparent = true
	e.word.Code = []ir.Instr{cell.Instr(), {Op: ir.Load64}, {Op: ir.Execute}, {Op: ir.Exit}}
	for i := range e.word.Code {
		e.word.Code[i].Pos = e.Pos
	}
	x.annotateToken(e, ir.LibForwardFlag, cell)
}

// exportMacro gives threaded code a twin of e's word that finds its return address on the return stack in memory.
func (x *Exporter) exportMacro(e *Entry) {
	twin := x.dict.nameless(e.Name)
	id := twin.word.ID
	*twin.word = *e.word
	twin.word.ID, twin.word.Macro = id, true
	x.annotateToken(e, ir.LibTwinFlag, x.dict.xt(twin))
}

// annotateToken sets the body of a colon definition's token, and the flag of the library that says what it means.
func (x *Exporter) annotateToken(e *Entry, flag ir.Builtin, body ir.Item) {
	x.dict.space.Image.Store(e.token.Addr+ir.TokenBody, body)
	x.addFlags(e, x.dict.Constant(flag))
}

// addFlags sets flags of e's token from the start. The others stay as they were then.
func (x *Exporter) addFlags(e *Entry, flags uint64) {
	image, addr := x.dict.space.Image, e.token.Addr+ir.TokenFlags
	image.Store(addr, ir.Number(image.Bits(addr, 8)|flags))
}

func (x *Exporter) setVariable(variable ir.Builtin, cells ...ir.Item) {
	x.alloc.presetCells(x.dict.Builtin(variable).Body().Bits, cells...)
}

// fileExporter makes the lists of stamps (interpreter/dictionary.fs) and of known files (interpreter/include.fs).
type fileExporter struct {
	alloc  *Allocator
	reader *Reader
	text   func(f *source.File, offset int) ir.Item

	stamps   map[string]ir.Item      // by identity
	files    map[string]*source.File // by identity: those whose text the executable holds
	included graph.Set[string]       // the identities of those that the build has read
	named    map[[2]string]bool      // by the file that names it, and the name

	lastStamp, lastKnown ir.Item
}

// stamp returns the record that says how many names there were when a file was first included.
func (x *fileExporter) stamp(identity string) ir.Item {
	if _, ok := x.stamps[identity]; !ok {
		x.lastStamp = x.alloc.table(append([]ir.Item{x.lastStamp}, make([]ir.Item, 5)...)...)
		x.stamps[identity] = x.lastStamp
	}
	return x.stamps[identity]
}

// add lists a file under a name. If f is nil, the executable does not hold its text.
func (x *fileExporter) add(identity, from, name string, f *source.File) {
	path, text := name, make([]ir.Item, 2)
	if f != nil {
		if x.files[identity] == nil {
			x.files[identity] = f
		}
		path, text = f.Name, []ir.Item{ir.Number(uint64(len(x.files[identity].Text))), x.text(x.files[identity], 0)}
	}
	x.lastKnown = x.alloc.table(slices.Concat(
		[]ir.Item{x.lastKnown, x.stamp(identity)}, x.alloc.string2([]byte(from)), x.alloc.string2([]byte(name)), x.alloc.string2([]byte(path)), text)...)
}

// takeList returns the files added so far, and starts another list.
func (x *fileExporter) takeList() (first ir.Item) {
	first, x.lastKnown = x.lastKnown, ir.Number(0)
	return first
}

func (x *fileExporter) addLibrary() {
	for _, name := range forth.Includes() {
		f := forth.Include(name)
		x.add(f.Name, "", name, f)
	}
}

// addIncluded adds the names of the files that the build has read, with the text of those that it read after the oldest snapshot.
func (x *fileExporter) addIncluded(now *Snapshot, from []*Snapshot) {
	all, done := append(slices.Clip(from), now), map[string]bool{}
	for i, s := range all {
		for _, f := range s.included {
			if x.included.Add(f.identity); done[f.name] {
				x.stamp(f.identity)
				continue
			}
			if done[f.name] = true; i == 0 {
				f.file = nil
			}
			x.add(f.identity, "", f.name, f.file)
		}
	}
}

// addNamedIn adds the files that the rest of the source seems to include, and those that these do.
func (x *fileExporter) addNamedIn(snapshots []*Snapshot) {
	var texts []source.Pos
	scanned := map[*source.File]bool{}
	for _, s := range snapshots {
		for p := s.rest; p != nil && !scanned[p.file]; p = p.then {
			scanned[p.file], texts = true, append(texts, source.Pos{File: p.file, Offset: p.offset})
		}
	}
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
			if x.files[identity] == nil {
				x.reader.Files, texts = append(x.reader.Files, f), append(texts, source.Pos{File: f})
			}
			x.add(identity, from.File.Name, name, f)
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
