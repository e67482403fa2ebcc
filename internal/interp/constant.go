package interp

import (
	"forthc/internal/eval"
	"forthc/ir"
)

// A constant's body can be written, as in Gforth. Where its name is interpreted, it gives what the
// body holds then. Where it is compiled, the definition keeps that: as a literal if it is known,
// and else in a copy that the start-up code makes.

// constantValue returns the code that pushes what e's body holds now, or nil if that is unknown.
func (d *Dictionary) constantValue(e *Entry) (code []ir.Instr) {
	if e.object == nil {
		return e.inline
	}
	offsets := []uint64{0}
	if e.action == d.Builtin(ir.LibTwoFetch) {
		offsets = []uint64{8, 0}
	}
	for _, offset := range offsets {
		x, why := d.machine.Memory.Peek(e.object.Body + offset)
		if why != eval.Known {
			return nil
		}
		if code = append(code, x.Instr()); e.action == d.Builtin(ir.LibFFetch) {
			code[0] = ir.Instr{Op: ir.FConst, Arg: int64(d.machine.Memory.Load(e.object.Body, 8))}
		}
	}
	return code
}

// freeze turns the newest value into a constant.
func (in *Interp) freeze() {
	e := in.Dict.latestXT
	if e.kind = constantKind; in.Dict.constantValue(e) == nil {
		in.copyConstant(e)
	}
}

// copyConstant returns an object that holds for good what e's body does now, which is unknown.
func (in *Interp) copyConstant(e *Entry) *ir.Object {
	if e.copy != nil && e.token == nil && !in.Stager.MayReach(e.object) {
		return e.copy
	}
	size := uint64(8)
	if e.action == in.Dict.Builtin(ir.LibTwoFetch) {
		size = 16
	}
	e.copy = in.Alloc.add(in.Space.Cells, e.Name, ir.ValueObject, size)
	code := append(in.Dict.appendUse(in.Dict.appendItem(nil, e.object.At(0)), e.action), in.Dict.appendItem(nil, e.copy.At(0))...)
	in.keep(in.Dict.appendUse(code, in.Dict.accessor(e, toStore)))
	return e.copy
}
