package interp

import (
	"bytes"
	"math"

	"forthc/internal/diag"
	"forthc/ir"
	"forthc/parser"
)

// readWith makes src the input while f runs. A definition that begins in it and is cut short by a THROW is dropped.
func (in *Interp) readWith(src *input, f func()) {
	def, compiling, ended := in.compiler.def, in.System.State(), false
	defer func() {
		if !ended && in.Machine.Catching() && in.compiler.def != def && in.compiler.def != nil {
			in.compiler.abandon(def)
			in.System.setCompiling(compiling)
		}
	}()
	in.Reader.read(src, f)
	ended = true
}

// interpretFile reads a file to its end. In a plain file it goes on after an error.
func (in *Interp) interpretFile(src *input) {
	plain := src.plain
	in.credit += len(src.file.Text)
	lines := func() {
		for more := true; more; more = in.Reader.refill() {
			in.interpretLine()
		}
	}
	in.readWith(src, func() {
		if !plain {
			lines()
			return
		}
		for stop := in.Machine.Try(lines); stop != nil; stop = in.Machine.Try(lines) {
			in.recoverFrom(stop)
		}
	})
}

func (in *Interp) interpretLine() {
	for in.interpretNext() {
	}
}

// interpretNext interprets the next name of the line, and reports whether there is one.
func (in *Interp) interpretNext() bool {
	in.offerCheckpoint()
	name, pos := in.Reader.parseName()
	if len(name) == 0 {
		return false
	}
	if in.credit--; in.credit < 0 {
		in.Machine.Exceed("the source is read again and again: over %d names beyond its length", MaxRereads)
	}
	closed := in.afterBrace
	if in.afterBrace = false; !closed || string(name) != ";" {
		in.cur.name, in.cur.pos = string(name), pos
		in.interpretName(name)
	}
	return true
}

// offerCheckpoint tells the stager if the run-time interpreter could take over before the next name.
// That comes before the name is read, since the last word may have changed it.
func (in *Interp) offerCheckpoint() {
	if in.Dict.inLibrary || in.IsCompiling() || in.inLoop() {
		return
	}
	name, pos := in.Reader.peekName()
	if len(name) > 0 && (!in.afterBrace || string(name) != ";") && in.Reader.setCheckpoint() {
		in.cur.name, in.cur.pos = string(name), pos
		in.Stager.Checkpoint()
	}
}

// inLoop reports whether a [DO] or a [BEGIN] is open. The run-time interpreter could not go back to its start.
func (in *Interp) inLoop() bool {
	round, _ := in.Machine.Memory.Peek(in.Dict.Builtin(ir.LibRound).Body().Bits)
	return round.Bits != 0
}

func (in *Interp) interpretName(name []byte) {
	if l := in.compiler.findLocal(name); l != nil {
		if !in.System.State() {
			in.Reporter.failInterpretedLocal(in.cur.name, in.cur.pos)
		}
		in.compiler.fetchLocal(l)
		return
	}
	e := in.Dict.find(name)
	switch {
	case e == nil:
		in.interpretOther(name)
	case !in.System.State():
		in.execute(in.interpretation(e))
	case e.compiles != nil:
		in.execute(e.compiles)
	case e.Immediate:
		in.execute(e)
	default:
		in.compiler.compileUse(e)
	}
}

// interpretation returns what runs when e is interpreted. Top-level code has no
// return stack, so the library has stand-ins for the words that move items to it.
func (in *Interp) interpretation(e *Entry) *Entry {
	if !e.CompileOnly || e.Immediate && in.InDefinition() { // as in Gforth, [ IF ] compiles
		return e
	}
	for _, s := range standIns {
		if e.target() == in.Dict.Builtin(s.word) && in.Dict.Builtin(s.standIn) != nil {
			return in.Dict.Builtin(s.standIn)
		}
	}
	in.failCompileOnly(e)
	return nil
}

func (in *Interp) failCompileOnly(e *Entry) {
	m := diag.Errorf(in.cur.pos, "%s works only inside a definition", quote(in.cur.name))
	if m.Hint = "put this code between `: name` and `;`, and then call it"; in.InDefinition() {
		m.Text, m.Hint = quote(in.cur.name)+" works only while compiling", "a `[` before it has no `]`"
	} else if e.Name == ";" {
		m.Text, m.Hint = "this `;` has no `:` before it", ""
	}
	in.Reporter.raise(throwCompileOnly, m)
}

var standIns = [...]struct{ word, standIn ir.Builtin }{
	{ir.LibToR, ir.LibTopLevelToR},
	{ir.LibFromR, ir.LibTopLevelFromR},
	{ir.LibRFetch, ir.LibTopLevelRFetch},
	{ir.LibRDrop, ir.LibTopLevelRDrop},
	{ir.LibTwoToR, ir.LibTopLevelTwoToR},
	{ir.LibTwoFromR, ir.LibTopLevelTwoFromR},
	{ir.LibTwoRFetch, ir.LibTopLevelTwoRFetch},
}

// interpretOther handles a name that is not in the dictionary.
func (in *Interp) interpretOther(name []byte) {
	if string(name) == "}" && in.compiler.inSlotForm() {
		in.compiler.endWithBrace()
		in.afterBrace = true
		return
	}
	if to, ok := bytes.CutPrefix(name, []byte("->")); ok && (in.compiler.findLocal(to) != nil || in.Dict.find(to) != nil) {
		in.Reader.unread(to, 0)
		in.to(toStore, in.System.State())
		return
	}
	code := in.literalOf(name)
	for _, c := range code {
		switch {
		case in.System.State():
			in.compiler.emitLiteral(c)
		case c.Op == ir.FConst:
			in.Machine.Floats.Push(uint64(c.Arg))
		default:
			in.pushItem(c.Item())
		}
	}
}

// literalOf returns the constants that name stands for: a number, "a string" or `a-token.
func (in *Interp) literalOf(name []byte) []ir.Instr {
	if code := in.number(name); code != nil {
		return code
	}
	if name[0] == '"' {
		in.Reader.unread(name, 1)
		text := in.Reader.parseEscaped()
		return append([]ir.Instr{in.Alloc.Text(text).At(0).Instr()}, constants(uint64(len(text)))...)
	}
	if name[0] == '`' {
		if e := in.Dict.find(name[1:]); e != nil {
			return []ir.Instr{in.Dict.xt(e).Instr()}
		}
	}
	in.failUndefined(string(name), in.cur.pos)
	return nil
}

// number returns the constants for a number, or nil. An integer sets DPL.
func (in *Interp) number(name []byte) []ir.Instr {
	s := in.System
	n, ok := parser.ParseNumber(name, func() uint64 { return in.Machine.Memory.Load(s.base, 8) })
	switch {
	case !ok:
		return nil
	case n.Kind == parser.Float:
		return []ir.Instr{{Op: ir.FConst, Arg: int64(math.Float64bits(n.Float))}}
	}
	in.Machine.Memory.Learn(s.dpl)
	if s.set(s.dpl, uint64(n.Decimals)); n.Kind == parser.Double {
		return constants(n.Lo, n.Hi)
	}
	return constants(n.Lo)
}

func constants(cells ...uint64) []ir.Instr {
	code := make([]ir.Instr, len(cells))
	for i, x := range cells {
		code[i] = ir.Instr{Op: ir.Const, Arg: int64(x)}
	}
	return code
}

// execute has e run, now or in the executable.
func (in *Interp) execute(e *Entry) { in.run(in.ActionOf(e)) }

// ActionOf returns the action of executing e at the current place.
func (in *Interp) ActionOf(e *Entry) Action {
	a := Action{Name: in.cur.name, Pos: in.cur.pos, Shapes: e.Library && e.Immediate}
	a.Code = in.Dict.appendUse(make([]ir.Instr, 0, 4), e.target())
	return a
}

func (in *Interp) run(a Action) {
	switch {
	case !in.Dict.inLibrary:
		in.Stager.Run(a)
	case len(a.Code) == 1 && a.Code[0].Op == ir.Call:
		in.Machine.Call(a.Code[0].Callee)
	default:
		in.Machine.Call(a.Word())
	}
}

// Word returns a's code as a word of its own.
func (a Action) Word() *ir.Word {
	return &ir.Word{Name: a.Name, Pos: a.Pos, Startup: true, Code: append(a.Code, ir.Instr{Op: ir.Exit, Pos: a.Pos})}
}

// keep runs code that stores an operand. If that is unknown, the executable stores it.
func (in *Interp) keep(code []ir.Instr) {
	in.run(Action{Name: in.cur.name, Pos: in.cur.pos, Code: code, Keeps: true})
}
