package interp

import (
	"bytes"
	"slices"

	"forthc/internal/eval"
	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// input is a source of text: a file, or a string that EVALUATE reads.
type input struct {
	file  *source.File // nil for a string
	line  []byte
	start int        // the offset of line in the text of at.File, or noOffset
	at    source.Pos // where it came from, for text that is in no file
	next  int        // the offset of the next line
	exposure

	parent   *input
	then     *point // what follows the file
	lines    bool   // its one "line" is several of a file's, so \ stops at a line feed
	plain    bool   // only INCLUDE and its kin led here, each as the last thing that its callers do
	waiting  int    // how many words had more to do when it began
	depth    int
	includes int
	savedIn  uint64 // >IN, while another input is read
}

// exposure is the copy of a line in the program's memory, which the program may write.
type exposure struct {
	addr    ir.Item // 0 until code asks
	version uint64  // of that memory, when the line was last brought up to date
	stale   int     // the line is out of date before this offset
	edited  bool    // the program has changed it
}

const noOffset = -1

// Reader reads the source: it keeps the stack of inputs, finds included files, and parses names and text.
// The place in the line is >IN, which Forth code may set.
type Reader struct {
	IncludePath []string
	Files       []*source.File // every file read

	machine *eval.Machine
	system  *System
	alloc   *Allocator
	report  *Reporter
	cur     *current

	stager func() Stager // it is set after the Reader is made

	input      *input
	includes   includes
	checkpoint *point
	nextname   *string // the name for the next definition, in place of a parsed one
	fileID     ir.Item // the SOURCE-ID of files
}

// InPlainFile reports whether nothing but INCLUDE and its kin led to the current name.
func (r *Reader) InPlainFile() bool { return r.input == nil || r.input.plain }

// evaluated returns the current input if it is text that lies in no file.
func (r *Reader) evaluated() (text []byte, ok bool) {
	if r.input == nil || r.input.start != noOffset {
		return nil, false
	}
	return r.input.line, true
}

// fileInput returns an input of f. It counts f as read.
func (r *Reader) fileInput(f *source.File, then *point, plain bool) *input {
	r.Files = append(r.Files, f)
	return &input{file: f, at: source.Pos{File: f}, then: then, plain: plain, waiting: r.machine.Waiting(), includes: 1}
}

// partInput returns an input of text that has been parsed from the current one, at pos.
func (r *Reader) partInput(text string, pos source.Pos) *input {
	src := &input{line: []byte(text), start: noOffset, at: pos, lines: true}
	if r.input.start != noOffset {
		src.start = pos.Offset
	}
	return src
}

// read makes src the input while f runs.
func (r *Reader) read(src *input, f func()) {
	s := r.system
	if src.parent = r.input; src.parent != nil {
		src.parent.savedIn = s.Get(s.toIn)
		src.depth, src.includes = src.parent.depth+1, src.includes+src.parent.includes
	}
	if src.includes > MaxIncludeDepth {
		r.machine.Exceed("files include each other over %d deep", MaxIncludeDepth)
	}
	if src.depth > MaxInputDepth {
		r.machine.Exceed("EVALUATE nests over %d deep", MaxInputDepth)
	}
	outer := *r.cur
	defer func() {
		if r.input = src.parent; r.input != nil {
			r.publish(r.input.savedIn)
		}
	}()
	r.input = src
	r.publish(0)
	f()
	*r.cur = outer // after an error it stays, for the message
}

// publish shows the current line in the system's variables.
func (r *Reader) publish(toIn uint64) {
	s, src := r.system, r.input
	s.set(s.toIn, toIn)
	s.setItem(s.source, src.addr)
	s.set(s.source+8, uint64(len(src.line)))
	if src.file == nil {
		s.setItem(s.sourceID, ir.Number(ir.Flag(true)))
	} else {
		s.setItem(s.sourceID, r.fileID)
	}
}

// ExposeSource puts the current line in the program's memory, for SOURCE, and returns its address.
func (r *Reader) ExposeSource() ir.Item {
	src := r.input
	if src == nil {
		return ir.Number(0)
	}
	if src.addr.Bits == 0 {
		src.addr, src.line = r.alloc.Text(src.line).At(0), slices.Clone(src.line)
		src.version = r.machine.Memory.Version(r.Line())
		r.system.setItem(r.system.source, src.addr)
	}
	return src.addr
}

// Line returns where the current line is in the program's memory. It is empty unless the line has been exposed.
func (r *Reader) Line() ir.Range {
	if r.input == nil || r.input.addr.Bits == 0 {
		return ir.Range{}
	}
	return ir.Range{Addr: r.input.addr.Bits, Size: uint64(len(r.input.line))}
}

// refill moves on to the next line of a file. At its end, nothing is left to interpret.
func (r *Reader) refill() bool {
	src := r.input
	if src.file == nil {
		return false
	}
	if src.next >= len(src.file.Text) {
		r.skipLine()
		return false
	}
	r.startLine(src.next)
	return true
}

func (r *Reader) startLine(offset int) {
	src := r.input
	src.line, _, _ = bytes.Cut(src.file.Text[offset:], []byte{'\n'})
	src.start, src.next, src.exposure = offset, offset+len(src.line)+1, exposure{}
	r.publish(0)
}

// toIn returns >IN, within the line.
func (r *Reader) toIn() int { return int(min(r.system.Get(r.system.toIn), uint64(len(r.input.line)))) }

// cursor is toIn, and brings the line from there on up to date with what the program has stored in it.
func (r *Reader) cursor() int {
	src, at := r.input, r.toIn()
	if src.addr.Bits == 0 {
		return at
	}
	if version := r.machine.Memory.Version(r.Line()); version != src.version {
		src.version, src.stale = version, len(src.line)
	}
	if at < src.stale {
		text := r.machine.Bytes(src.addr.Bits+uint64(at), uint64(src.stale-at))
		src.edited = src.edited || !bytes.Equal(text, src.line[at:src.stale])
		copy(src.line[at:], text)
		src.stale = at
	}
	return at
}

func (r *Reader) setCursor(at int) { r.system.set(r.system.toIn, uint64(at)) }

// posAt returns the place of an offset from the start of the current line.
func (r *Reader) posAt(offset int) source.Pos {
	if src := r.input; src.start != noOffset {
		return source.Pos{File: src.at.File, Offset: src.start + offset}
	}
	return r.input.at
}

// parseName takes the next name of the line, which is empty at its end.
func (r *Reader) parseName() ([]byte, source.Pos) {
	start, end, next := parser.Name(r.input.line, r.cursor())
	r.setCursor(next)
	return r.input.line[start:end], r.posAt(start)
}

// peekName returns the next name of the line as it was when it was last read, and leaves it there.
func (r *Reader) peekName() ([]byte, source.Pos) {
	start, end, _ := parser.Name(r.input.line, r.toIn())
	return r.input.line[start:end], r.posAt(start)
}

// needName takes the name that the current word must be followed by.
func (r *Reader) needName() (string, source.Pos) {
	name, pos := r.parseName()
	if len(name) == 0 {
		r.report.fail(throwNoName, r.cur.pos, "%s needs a name after it, on the same line", quote(r.cur.name))
	}
	return string(name), pos
}

// newName takes the name of a new definition, unless NEXTNAME or NONAME has given it.
func (r *Reader) newName() (string, source.Pos) {
	if r.nextname == nil {
		return r.needName()
	}
	name := *r.nextname
	r.nextname = nil
	return name, r.cur.pos
}

// unread goes back to where the end of the last name, text, begins, and on by skip bytes.
func (r *Reader) unread(text []byte, skip int) {
	r.setCursor(bytes.LastIndex(r.input.line[:r.cursor()], text) + skip)
}

// nextName takes the next name, from a later line if need be.
func (r *Reader) nextName() ([]byte, source.Pos) {
	for {
		if name, pos := r.parseName(); len(name) > 0 || !r.refill() {
			return name, pos
		}
	}
}

// rest returns all the text that is still to be read from the current input,
// and a function that gives the place of an offset in it.
func (r *Reader) rest() ([]byte, func(offset int) source.Pos) {
	src, at := r.input, r.cursor()
	first, moves := r.posAt(at), src.start != noOffset
	place := func(offset int) source.Pos {
		if offset == parser.AtOpener {
			return r.cur.pos
		}
		if moves {
			return source.Pos{File: first.File, Offset: first.Offset + offset}
		}
		return first
	}
	if src.file == nil {
		return src.line[at:], place
	}
	if src.edited {
		return slices.Concat(src.line[at:], src.file.Text[src.start+len(src.line):]), place
	}
	return src.file.Text[src.start+at:], place
}

// advance consumes the first n bytes of what rest returned.
func (r *Reader) advance(n int) {
	src, at := r.input, r.cursor()+n
	for at > len(src.line) {
		at -= len(src.line) + 1
		if !r.refill() {
			at = len(src.line)
		}
	}
	r.setCursor(at)
}

func (r *Reader) skipLine() {
	if r.input.lines {
		r.setCursor(skipPast(r.input.line, max(r.cursor()-1, 0), '\n'))
		return
	}
	r.setCursor(len(r.input.line))
}

// parseComment takes the text up to and with the next ")", and reports whether there is one.
func (r *Reader) parseComment() (text []byte, closed bool) {
	text, _ = r.rest()
	if n := bytes.IndexByte(text, ')'); n >= 0 {
		text, closed = text[:n+1], true
	} else if r.input.file != nil {
		r.report.warn(r.cur.pos, "this comment has no `)`, so it runs to the end of the file")
	}
	r.advance(len(text))
	return text, closed
}

// parseCode takes the lines up to END-CODE.
func (r *Reader) parseCode() []ir.AsmLine {
	text, place := r.rest()
	lines, end, err := parser.Code(text)
	r.report.checkForm(err, place)
	asm := make([]ir.AsmLine, len(lines))
	for i, line := range lines {
		asm[i] = ir.AsmLine{Text: line.Text, Pos: place(line.Offset)}
	}
	r.advance(end)
	return asm
}

// parseLocals takes the block that opener has begun.
func (r *Reader) parseLocals(opener string) localsBlock {
	text, place := r.rest()
	form, end, err := parser.Locals(opener, text)
	r.report.checkForm(err, place)
	r.advance(end)
	return localsBlock{form: form, opener: opener, text: text[:end], after: text[end:], place: place}
}

// pushName is PARSE-NAME.
func (r *Reader) pushName() {
	start, end, next := parser.Name(r.input.line, r.cursor())
	r.setCursor(next)
	r.ExposeSource()
	r.machine.Data.PushItem(r.input.addr.Plus(uint64(start)))
	r.machine.Data.Push(uint64(end - start))
}

// parseEscaped takes a string with escapes, up to its closing quote.
func (r *Reader) parseEscaped() []byte {
	_, place := r.rest()
	value, end, err := parser.EscapedString(r.input.line[r.cursor():])
	r.report.checkForm(err, place)
	r.advance(end)
	return value
}

// popString takes a string, and returns it as an input.
func (r *Reader) popString() *input {
	size, addr := r.machine.Data.Pop(), r.machine.Data.PopItem()
	src := &input{line: r.machine.Bytes(addr.Bits, size), start: noOffset, at: r.cur.pos}
	src.addr, src.version = addr, r.machine.Memory.Version(ir.Range{Addr: addr.Bits, Size: size})
	return src
}

// within calls f, which reads on in the current input for a word that is still running.
// The executable cannot take over there.
func (r *Reader) within(f func()) {
	src, outer := r.input, *r.cur
	defer func(plain bool) { src.plain = plain }(src.plain)
	src.plain = false
	f()
	*r.cur = outer
}

// savedInputCells is how many cells SAVE-INPUT gives, besides their count.
const savedInputCells = 3

func (r *Reader) saveInput() {
	for _, x := range []int{r.input.depth, r.input.start, r.cursor(), savedInputCells} {
		r.machine.Data.Push(uint64(x))
	}
}

func (r *Reader) restoreInput() {
	n := r.machine.Data.Pop()
	if n != savedInputCells {
		for range n {
			r.machine.Data.Pop()
		}
		r.machine.Data.Push(ir.Flag(true))
		return
	}
	src, at, start, depth := r.input, r.machine.Data.Pop(), r.machine.Data.Pop(), r.machine.Data.Pop()
	ok := depth == uint64(src.depth)
	if ok && src.file != nil && int(start) != src.start {
		if ok = start < uint64(len(src.file.Text)); ok {
			r.startLine(int(start))
		}
	}
	if ok {
		r.system.set(r.system.toIn, at)
	}
	r.machine.Data.Push(ir.Flag(!ok))
}
