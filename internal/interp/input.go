package interp

import (
	"bytes"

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
	addr  uint64     // of line in the program's memory; 0 until code asks
	next  int        // the offset of the next line

	parent   *input
	then     *point // what follows the file
	plain    bool   // only INCLUDE and its kin led here
	frames   int    // how many words were running when it began
	depth    int
	includes int
	savedIn  uint64 // >IN, while another input is read
}

const noOffset = -1

// read makes src the input while f runs. A definition that begins in it and is cut short by a THROW is dropped.
func (in *Interp) read(src *input, f func()) {
	s := &in.System
	src.frames = in.Machine.Frames()
	if src.parent = in.input; src.parent != nil {
		src.parent.savedIn = s.Get(s.toIn)
		src.depth, src.includes = src.parent.depth+1, src.includes+src.parent.includes
	}
	if src.includes > MaxIncludeDepth {
		in.Machine.Exceed("files include each other over %d deep", MaxIncludeDepth)
	}
	if src.depth > MaxInputDepth {
		in.Machine.Exceed("EVALUATE nests over %d deep", MaxInputDepth)
	}
	def, compiling, name, pos, ended := in.def, in.compiling(), in.name, in.pos, false
	defer func() {
		if in.input = src.parent; in.input != nil {
			in.publish(in.input.savedIn)
		}
		if ended {
			in.name, in.pos = name, pos
		} else if in.Machine.Catching() && in.def != def && in.def != nil {
			in.abandon(def)
			in.setCompiling(compiling)
		}
	}()
	in.input = src
	in.publish(0)
	f()
	ended = true
}

// publish shows the current line in the system's variables.
func (in *Interp) publish(toIn uint64) {
	s, src := &in.System, in.input
	s.set(s.toIn, toIn)
	s.set(s.source, src.addr)
	s.set(s.source+8, uint64(len(src.line)))
	if src.file == nil {
		s.set(s.sourceID, ir.Flag(true))
	} else {
		s.set(s.sourceID, in.fileID)
	}
}

// ExposeSource puts the current line in the program's memory, for SOURCE.
func (in *Interp) ExposeSource() {
	if src := in.input; src != nil && src.addr == 0 {
		o := in.Text(src.line)
		o.ReadOnly, src.addr = true, o.Body
		in.System.set(in.System.source, src.addr)
	}
}

// refill moves on to the next line of a file. At its end, nothing is left to interpret.
func (in *Interp) refill() bool {
	src := in.input
	if src.file == nil {
		return false
	}
	if src.next >= len(src.file.Text) {
		in.skipLine()
		return false
	}
	in.startLine(src.next)
	return true
}

func (in *Interp) startLine(offset int) {
	src := in.input
	src.line, _, _ = bytes.Cut(src.file.Text[offset:], []byte{'\n'})
	src.start, src.next, src.addr = offset, offset+len(src.line)+1, 0
	in.publish(0)
}

// cursor returns >IN, within the line.
func (in *Interp) cursor() int {
	return int(min(in.System.Get(in.System.toIn), uint64(len(in.input.line))))
}

func (in *Interp) setCursor(at int) { in.System.set(in.System.toIn, uint64(at)) }

// posAt returns the place of an offset from the start of the current line.
func (in *Interp) posAt(offset int) source.Pos {
	if src := in.input; src.start != noOffset {
		return source.Pos{File: src.at.File, Offset: src.start + offset}
	}
	return in.input.at
}

// parseName takes the next name of the line, which is empty at its end.
func (in *Interp) parseName() ([]byte, source.Pos) {
	start, end, next := parser.Name(in.input.line, in.cursor())
	in.setCursor(next)
	return in.input.line[start:end], in.posAt(start)
}

// needName takes the name that the current word must be followed by.
func (in *Interp) needName() (string, source.Pos) {
	name, pos := in.parseName()
	if len(name) == 0 {
		in.fail(throwNoName, in.pos, "%s needs a name after it, on the same line", quote(in.name))
	}
	return string(name), pos
}

// nextName takes the next name, from a later line if need be.
func (in *Interp) nextName() ([]byte, source.Pos) {
	for {
		if name, pos := in.parseName(); len(name) > 0 || !in.refill() {
			return name, pos
		}
	}
}

// rest returns all the text that is still to be read from the current input,
// and a function that gives the place of an offset in it.
func (in *Interp) rest() ([]byte, func(offset int) source.Pos) {
	src, at := in.input, in.cursor()
	first, moves := in.posAt(at), src.start != noOffset
	place := func(offset int) source.Pos {
		if offset == parser.AtOpener {
			return in.pos
		}
		if moves {
			return source.Pos{File: first.File, Offset: first.Offset + offset}
		}
		return first
	}
	if src.file == nil {
		return src.line[at:], place
	}
	return src.file.Text[src.start+at:], place
}

// advance consumes the first n bytes of what rest returned.
func (in *Interp) advance(n int) {
	src, at := in.input, in.cursor()+n
	for at > len(src.line) {
		at -= len(src.line) + 1
		if !in.refill() {
			at = len(src.line)
		}
	}
	in.setCursor(at)
}

func (in *Interp) skipLine() { in.setCursor(len(in.input.line)) }

// comment is the word "(".
func (in *Interp) comment() {
	text, _ := in.rest()
	n := bytes.IndexByte(text, ')') + 1
	if n == 0 {
		if n = len(text); in.input.file != nil {
			in.warn(in.pos, "this comment has no `)`, so it runs to the end of the file")
		}
	} else if in.def != nil && in.def.atStart() {
		in.def.addComment("( "+string(text[:n]), in.pos)
	}
	in.advance(n)
}

func (in *Interp) parseNameHook() {
	start, end, next := parser.Name(in.input.line, in.cursor())
	in.setCursor(next)
	in.ExposeSource()
	in.push(in.input.addr + uint64(start))
	in.push(uint64(end - start))
}

// parseEscaped takes a string with escapes, up to its closing quote.
func (in *Interp) parseEscaped() []byte {
	_, place := in.rest()
	value, end, err := parser.EscapedString(in.input.line[in.cursor():])
	in.checkForm(err, place)
	in.advance(end)
	return value
}

// popString takes a string, and returns it as an input.
func (in *Interp) popString() *input {
	size, addr := in.pop(), in.pop()
	return &input{line: in.Machine.Bytes(addr, size), addr: addr, start: noOffset, at: in.pos}
}

func (in *Interp) evaluate() { in.read(in.popString(), in.interpretLine) }

// interpretRest reads the rest of the line for a word that is still running, so the executable cannot take over there.
func (in *Interp) interpretRest() {
	src, name, pos := in.input, in.name, in.pos
	defer func(plain bool) { src.plain = plain }(src.plain)
	src.plain = false
	in.interpretLine()
	in.name, in.pos = name, pos
}

func (in *Interp) executeParsing() {
	xt := in.pop()
	in.read(in.popString(), func() { in.Machine.Execute(xt) })
}

// savedInputCells is how many cells SAVE-INPUT gives, besides their count.
const savedInputCells = 3

func (in *Interp) saveInput() {
	for _, x := range []int{in.input.depth, in.input.start, in.cursor(), savedInputCells} {
		in.push(uint64(x))
	}
}

func (in *Interp) restoreInput() {
	n := in.pop()
	if n != savedInputCells {
		for range n {
			in.pop()
		}
		in.push(ir.Flag(true))
		return
	}
	src, at, start, depth := in.input, in.pop(), in.pop(), in.pop()
	ok := depth == uint64(src.depth)
	if ok && src.file != nil && int(start) != src.start {
		if ok = start < uint64(len(src.file.Text)); ok {
			in.startLine(int(start))
		}
	}
	if ok {
		in.System.set(in.System.toIn, at)
	}
	in.push(ir.Flag(!ok))
}
