package partition

import (
	"encoding/binary"

	"forthc/internal/source"
	"forthc/ir"
)

// Fingerprint returns bytes that differ between any two library parts which one compiler could give different code.
// The text at their positions is left out, since it is built into the compiler.
func Fingerprint(library *ir.Program) []byte {
	var f fingerprint
	f.numbers(len(library.Words), len(library.Tokens), len(library.Maps), library.Uncaught.ID)
	for _, w := range library.Words {
		f.word(w)
	}
	for _, t := range library.Tokens {
		f.numbers(int(t.Addr), t.Word.ID)
	}
	for _, r := range library.Maps {
		f.numbers(int(r.Addr), int(r.Size))
	}
	return f.data
}

type fingerprint struct {
	data []byte
	file *source.File // of the last position
}

func (f *fingerprint) word(w *ir.Word) {
	f.text(w.Name)
	f.text(w.Comment)
	f.position(w.Pos)
	f.numbers(len(w.Code), len(w.Locals), len(w.Asm), w.Labels, w.Epilogue)
	f.flags(w.Internal, w.Startup, w.Does, w.Hook, w.Shapes, w.NoInline, w.Immediate, w.Macro, w.Transparent, w.Promised != nil)
	if e := w.Promised; e != nil {
		f.numbers(e.In, e.Out, e.FIn, e.FOut)
		f.flags(e.Varies, e.NoReturn)
	}
	for _, in := range w.Code {
		f.numbers(int(in.Op), int(in.Arg))
		if f.position(in.Pos); in.Op == ir.Call {
			f.numbers(in.Callee.ID)
		}
	}
	for _, local := range w.Locals {
		f.text(local.Name)
		f.position(local.Pos)
		f.numbers(int(local.Class), local.Size)
		f.flags(local.Result)
	}
	for _, line := range w.Asm {
		f.text(line.Text)
		f.position(line.Pos)
	}
}

func (f *fingerprint) position(pos source.Pos) {
	f.numbers(pos.Offset)
	if f.flags(pos.File != f.file, pos.File != nil); pos.File != f.file && pos.File != nil {
		f.text(pos.File.Name)
	}
	f.file = pos.File
}

func (f *fingerprint) text(s string) {
	f.numbers(len(s))
	f.data = append(f.data, s...)
}

func (f *fingerprint) numbers(numbers ...int) {
	for _, n := range numbers {
		f.data = binary.AppendVarint(f.data, int64(n))
	}
}

func (f *fingerprint) flags(flags ...bool) {
	bits := 0
	for i, set := range flags {
		bits |= int(ir.Flag(set)&1) << i
	}
	f.numbers(bits)
}
