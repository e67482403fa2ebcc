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
// to is linked only if the program can reach code that reads them. They hold the names of the oldest
// snapshot. Each later one has a record of what is new since the one before, which only its own code leads to.
type Exporter struct {
	alloc *Allocator
	dict  *Dictionary
	files *fileExporter

	listed  graph.Set[*Entry]
	records map[*Snapshot]ir.Item
	texts   map[*source.File]ir.Item // the end of the longest copy
}

// Export tells the run-time interpreter of the names and the included files at some snapshots, oldest first, and of
// the entry word. The files that it would seem to include from there on go into the executable too.
func (in *Interp) Export(from []*Snapshot, entry string, reachesCaller func(*ir.Word) bool) *Exporter {
	x := &Exporter{alloc: in.Alloc, dict: in.Dict, records: map[*Snapshot]ir.Item{}, texts: map[*source.File]ir.Item{}}
	x.files = &fileExporter{
		alloc: in.Alloc, reader: in.Reader, text: x.text,
		stamps: map[string]ir.Item{}, files: map[string]*source.File{}, named: map[[2]string]bool{},
	}
	x.setVariable(ir.LibEntryName, x.alloc.string2([]byte(entry))...)
	x.files.addIncluded(in.Reader.includes.log, from)
	x.files.addNamedIn(from)
	x.setVariable(ir.LibKnownFiles, x.files.takeList())
	x.files.addLibrary()
	x.setVariable(ir.LibLibraryFiles, x.files.takeList())
	x.setVariable(ir.LibStamps, x.files.lastStamp)

	x.setFirst(from[0])
	before := from[0]
	for _, s := range from[1:] {
		if x.records[s] = x.record(before, s); !s.Aside {
			before = s
		}
	}
	for _, e := range x.listed.Members() {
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
	return x
}

// setFirst makes the executable start with the library's names and those of a snapshot.
func (x *Exporter) setFirst(s *Snapshot) {
	names := x.libraryNames()
	library := len(names) / 2
	for _, e := range s.entries {
		x.listed.Add(e)
		names = append(names, e.list.id, x.dict.nt(e))
	}
	x.setVariable(ir.LibNumLibrary, ir.Number(uint64(library)))
	x.setVariable(ir.LibBuiltNames, x.alloc.Table(names...))
	x.setVariable(ir.LibNumBuilt, ir.Number(uint64(len(names)/2)))
	x.setVariable(ir.LibNumNames, ir.Number(uint64(len(names)/2)))
	x.setVariable(ir.LibLatest, s.latest)
	x.setVariable(ir.LibLatestNT, s.latestXT)
	for _, f := range slices.Backward(s.included) {
		x.alloc.presetCells(x.files.stamps[f.identity].Bits+8, ir.Number(uint64(library+f.entries)))
	}
}

// record returns what (CATCH-UP) needs to get from one snapshot to the next.
func (x *Exporter) record(before, s *Snapshot) ir.Item {
	same, files := commonPrefix(before.entries, s.entries), s.included[commonPrefix(before.included, s.included):]
	var forgotten ir.Item
	if same < len(before.entries) {
		forgotten = x.dict.nt(before.entries[same])
	}
	var news []ir.Item
	for n := same; n <= len(s.entries); n++ {
		for ; len(files) > 0 && files[0].entries <= n; files = files[1:] {
			news = append(news, x.files.stamps[files[0].identity], ir.Number(0))
		}
		if n < len(s.entries) {
			e := s.entries[n]
			if x.listed.Add(e); e.inCurrent && s.unchecked {
				news = append(news, ir.Number(0), x.dict.nt(e))
			} else {
				news = append(news, e.list.id, x.dict.nt(e))
			}
		}
	}
	newer := func(old, now ir.Item) ir.Item {
		if old == now {
			return ir.Number(ir.Flag(true))
		}
		return now
	}
	return x.alloc.Table(append([]ir.Item{
		x.records[before], {}, forgotten, newer(before.latest, s.latest), newer(before.latestXT, s.latestXT), ir.Number(uint64(len(news) / 2)),
	}, news...)...)
}

// commonPrefix returns how many elements a and b have in common at their start.
func commonPrefix[T comparable](a, b []T) (n int) {
	if len(a) > 0 && len(a) <= len(b) && &a[0] == &b[0] {
		return len(a)
	}
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

func (x *Exporter) call(b ir.Builtin) ir.Instr {
	return ir.Instr{Op: ir.Call, Callee: x.dict.Builtin(b).Word()}
}

// CatchUp returns code that gives the run-time interpreter the names and the place that the build had at a snapshot.
func (x *Exporter) CatchUp(s *Snapshot) (code []ir.Instr) {
	if record, ok := x.records[s]; ok {
		code = []ir.Instr{record.Instr(), x.call(ir.LibCatchUp)}
	}
	place := x.dict.Builtin(ir.LibLastPlace).Body()
	for i, cell := range append(x.alloc.string2([]byte(s.place.File.Name)), ir.Number(uint64(s.place.Line()))) {
		code = append(code, cell.Instr(), place.Plus(8*uint64(i)).Instr(), ir.Instr{Op: ir.Store64})
	}
	return code
}

// Resume returns code that interprets the rest of the source, from one of the snapshots on.
func (x *Exporter) Resume(s *Snapshot) []ir.Instr { return append(x.CatchUp(s), x.resume(s.rest)...) }

func (x *Exporter) resume(p *point) (code []ir.Instr) {
	for ; p != nil; p = p.then {
		code = append(append(code, x.operands(p)...), x.call(ir.LibResume))
	}
	return append(code, x.call(ir.LibRunEntry))
}

// Enter returns code that makes the source at a snapshot the input, and reads none of it.
func (x *Exporter) Enter(s *Snapshot) []ir.Instr {
	return append(x.operands(s.rest), x.call(ir.LibEnterText))
}

// ReadOn is Resume after Enter, from wherever the input has got to.
func (x *Exporter) ReadOn(s *Snapshot) []ir.Instr {
	return append([]ir.Instr{x.call(ir.LibReadOn)}, x.resume(s.rest.then)...)
}

// operands returns code that pushes the text from p's line on, p's offset in that, the file's name and the line's number.
func (x *Exporter) operands(p *point) (code []ir.Instr) {
	push := func(items ...ir.Item) {
		for _, item := range items {
			code = append(code, item.Instr())
		}
	}
	start := bytes.LastIndexByte(p.file.Text[:p.offset], '\n') + 1
	text := x.text(p.file, start)
	if line, _, _ := bytes.Cut(p.file.Text[start:], []byte{'\n'}); p.line.Origin != nil {
		push(p.line, text, ir.Number(uint64(len(line))))
		code = append(code, ir.Instr{Op: ir.Move})
	}
	push(text, ir.Number(uint64(len(p.file.Text)-start)), ir.Number(uint64(p.offset-start)))
	push(x.alloc.Text([]byte(p.file.Name)).At(0), ir.Number(uint64(len(p.file.Name))))
	push(ir.Number(uint64(source.Pos{File: p.file, Offset: p.offset}.Line())))
	return code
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

// libraryNames returns a word list and a name token for each of the library's names, oldest first.
func (x *Exporter) libraryNames() (names []ir.Item) {
	for id := range x.dict.wordlists {
		x.alloc.preset(id+wordlistSize-8, cellBytes(^id))
	}
	for _, name := range slices.Sorted(maps.Keys(x.dict.root.names)) {
		if e := x.dict.root.names[name]; e != nil && e.Library {
			names = append(names, x.dict.root.id, x.dict.nt(e))
		}
	}
	for _, e := range x.dict.Builtins() {
		names = append(names, x.dict.forth.id, x.dict.nt(e))
	}
	return names
}

// exportForward has a word that is still to be defined execute a cell, which the run-time interpreter fills.
func (x *Exporter) exportForward(e *Entry) {
	cell := x.alloc.Table(ir.Number(0))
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
	x.alloc.Preset(x.dict.Builtin(variable).Body(), cells...)
}

// fileExporter makes the lists of stamps (interpreter/dictionary.fs) and of known files (interpreter/include.fs).
type fileExporter struct {
	alloc  *Allocator
	reader *Reader
	text   func(f *source.File, offset int) ir.Item

	stamps map[string]ir.Item      // by identity
	files  map[string]*source.File // by identity: those whose text the executable holds
	named  map[[2]string]bool      // by the file that names it, and the name

	lastStamp, lastKnown ir.Item
}

// stamp returns the record that says how many names there were when a file was first included.
func (x *fileExporter) stamp(identity string) ir.Item {
	if _, ok := x.stamps[identity]; !ok {
		x.lastStamp = x.alloc.Table(append([]ir.Item{x.lastStamp}, make([]ir.Item, 5)...)...)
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
	x.lastKnown = x.alloc.Table(slices.Concat(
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
func (x *fileExporter) addIncluded(now []inclusion, from []*Snapshot) {
	done := map[string]bool{}
	var before []inclusion
	for i, s := range append(slices.Clip(from), &Snapshot{included: now}) {
		for _, f := range s.included[commonPrefix(before, s.included):] {
			if done[f.name] {
				x.stamp(f.identity)
				continue
			}
			if done[f.name] = true; i == 0 {
				f.file = nil
			}
			x.add(f.identity, "", f.name, f.file)
		}
		before = s.included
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
