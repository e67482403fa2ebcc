package eval

import "forthc/ir"

// routine is a word made ready to run: jumps hold offsets, and the library's
// tiny words are spliced in.
type routine struct {
	word    *ir.Word
	hook    *Hook
	code    []instr
	offsets []uint64 // of each address local in the frame's buffer space
	buffers uint64

	pushesReturn, popsReturn bool
}

type instr struct {
	op     ir.Op
	pops   uint8 // the cells that it needs on the data stack
	source int32 // its index in the word's code
	arg    int64
	origin *ir.Object
	callee *routine
}

const maxSpliced = 12

func (m *Machine) routine(w *ir.Word) *routine {
	if w.Startup {
		return &routine{word: w}
	}
	r := m.routines[w]
	if r == nil {
		r = &routine{word: w}
		m.routines[w] = r
	}
	return r
}

// prepare fills in r's code.
func (m *Machine) prepare(r *routine) {
	w := r.word
	if w.Asm != nil {
		m.Need(Input, "the CODE word "+w.Name)
	}
	if len(w.Code) == 0 {
		m.Raise(&Stop{Reason: Thrown, Code: unsupported, Text: w.Name + " runs before its definition has ended"})
	}
	r.pushesReturn, r.popsReturn = w.HasReturnAddress(), w.HasReturnAddress() || w.Is(ir.LibExit)
	labels := make([]int64, w.Labels)
	for i, in := range w.Code {
		if in.Op == ir.Label {
			labels[in.Arg] = int64(len(r.code))
		} else {
			r.code = m.translate(r.code, w, in, int32(i))
		}
	}
	for i := range r.code {
		switch in := &r.code[i]; in.op {
		case ir.Jump, ir.JumpZero, ir.Loop, ir.PlusLoop:
			in.arg = labels[in.arg]
		}
	}
	for _, local := range w.Locals {
		r.offsets = append(r.offsets, r.buffers)
		r.buffers += uint64(local.Size+15) &^ 15
	}
}

func (m *Machine) translate(code []instr, w *ir.Word, in ir.Instr, source int32) []instr {
	out := instr{op: in.Op, source: source, arg: in.Arg, origin: in.Origin}
	for _, class := range in.Op.Info().In {
		if class == 'x' {
			out.pops++
		}
	}
	switch in.Op {
	case ir.Call:
		out.callee = m.routine(in.Callee)
		if out.callee.hook == nil && m.spliceable(in.Callee) {
			for _, inner := range in.Callee.Code[:len(in.Callee.Code)-1] {
				code = m.translate(code, in.Callee, inner, source)
			}
			return code
		}
	case ir.LocalGet:
		if w.Locals[in.Arg].Class == ir.Float {
			out.op = floatGet
		}
	case ir.LocalSet:
		if w.Locals[in.Arg].Class == ir.Float {
			out.op = floatSet
		} else {
			out.pops = 1
		}
	}
	return append(code, out)
}

// The evaluator's own operations, for float locals.
const (
	floatGet ir.Op = 254 + iota
	floatSet
)

// spliceable reports whether w is a short run of plain operations. Only the
// library's words are spliced, since a backtrace leaves those out.
func (m *Machine) spliceable(w *ir.Word) bool {
	if !w.Library || len(w.Code) == 0 || len(w.Code) > maxSpliced || w.Labels > 0 || len(w.Locals) > 0 {
		return false
	}
	for _, in := range w.Code[:len(w.Code)-1] {
		switch in.Op {
		case ir.Call:
			if in.Callee.ID >= w.ID || !m.spliceable(in.Callee) {
				return false
			}
		case ir.ToR, ir.FromR, ir.RPick, ir.Exit, ir.Execute:
			return false
		}
	}
	return true
}
