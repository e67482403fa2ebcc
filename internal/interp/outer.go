package interp

import (
	"bytes"
	"math"

	"forthc/internal/source"
	"forthc/ir"
	"forthc/parser"
)

// interpretFile reads f to its end. In a plain file it goes on after an error.
func (in *Interp) interpretFile(f *source.File, then *point, plain bool) {
	in.Files = append(in.Files, f)
	in.credit += len(f.Text)
	src := &input{file: f, at: source.Pos{File: f}, then: then, plain: plain, includes: 1}
	lines := func() {
		for more := true; more; more = in.refill() {
			in.interpretLine()
		}
	}
	in.read(src, func() {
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
	for {
		name, pos := in.parseName()
		if len(name) == 0 {
			return
		}
		if in.credit--; in.credit < 0 {
			in.Machine.Exceed("the source is read again and again: over %d names beyond its length", MaxRereads)
		}
		closed := in.afterBrace
		if in.afterBrace = false; closed && string(name) == ";" {
			continue
		}
		in.name, in.pos = string(name), pos
		if in.input.plain && !in.inLibrary && in.def == nil && in.nextname == nil && !in.compiling() {
			in.checkpoint = &point{file: pos.File, offset: pos.Offset, then: in.input.then}
			in.Stager.Checkpoint()
		}
		in.interpretName(name)
	}
}

func (in *Interp) interpretName(name []byte) {
	if l := in.findLocal(name); l != nil {
		if !in.compiling() {
			in.failInterpretedLocal(in.name, in.pos)
		}
		in.fetchLocal(l)
		return
	}
	e := in.find(name)
	switch {
	case e == nil:
		in.interpretOther(name)
	case !in.compiling():
		in.execute(in.interpretation(e))
	case e.compiles != nil:
		in.execute(e.compiles)
	case e.Immediate:
		in.execute(e)
	default:
		in.compileUse(e)
	}
}

// interpretation returns what runs when e is interpreted. Top-level code has no
// return stack, so the library has stand-ins for the words that move items to it.
func (in *Interp) interpretation(e *Entry) *Entry {
	if !e.CompileOnly || e.Immediate && in.def != nil { // as in Gforth, [ IF ] compiles
		return e
	}
	for _, s := range standIns {
		if e.target() == in.Builtin(s.word) && in.Builtin(s.standIn) != nil {
			return in.Builtin(s.standIn)
		}
	}
	in.failCompileOnly(e)
	return nil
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
	if string(name) == "}" && in.def != nil && in.def.form == slotForm {
		in.semicolon()
		in.afterBrace = true
		return
	}
	if to, ok := bytes.CutPrefix(name, []byte("->")); ok && (in.findLocal(to) != nil || in.find(to) != nil) {
		in.setCursor(bytes.LastIndex(in.input.line[:in.cursor()], to))
		in.to(toStore, in.compiling())
		return
	}
	code := in.literalOf(name)
	for _, c := range code {
		switch {
		case in.compiling():
			in.emit(c.Op, c.Arg)
		case c.Op == ir.FConst:
			in.Machine.Floats.Push(uint64(c.Arg))
		default:
			in.push(uint64(c.Arg))
		}
	}
}

// literalOf returns the constants that name stands for: a number, "a string" or `a-token.
func (in *Interp) literalOf(name []byte) []ir.Instr {
	if code := in.number(name); code != nil {
		return code
	}
	if name[0] == '"' {
		in.setCursor(bytes.LastIndex(in.input.line[:in.cursor()], name) + 1)
		text := in.parseEscaped()
		return constants(in.Text(text).Body, uint64(len(text)))
	}
	if name[0] == '`' {
		if e := in.find(name[1:]); e != nil {
			return constants(in.xt(e))
		}
	}
	in.failUndefined(string(name), in.pos)
	return nil
}

// number returns the constants for a number, or nil. An integer sets DPL.
func (in *Interp) number(name []byte) []ir.Instr {
	s := &in.System
	n, ok := parser.ParseNumber(name, func() uint64 { return in.Machine.Memory.Load(s.base, 8) })
	switch {
	case !ok:
		return nil
	case n.Kind == parser.Float:
		return []ir.Instr{{Op: ir.FConst, Arg: int64(math.Float64bits(n.Float))}}
	}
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
	a := Action{Name: in.name, Pos: in.pos, Shapes: e.Library && e.Immediate}
	a.Code = in.appendUse(make([]ir.Instr, 0, 4), e.target())
	return a
}

func (in *Interp) run(a Action) {
	switch {
	case !in.inLibrary:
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
	in.run(Action{Name: in.name, Pos: in.pos, Code: code, Keeps: true})
}
