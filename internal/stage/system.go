package stage

import (
	"iter"
	"slices"

	"forthc/internal/eval"
	"forthc/ir"
)

// The system's variables, such as >IN and DP, change with nearly every name. So their stores are not
// replayed: the executable is given one only when deferred code is about to read it.

// unknownCell is a value that none of the system's variables has a use for.
var unknownCell = ir.Number(1<<63 + 0x5eed)

// access is what the current trial has done with one of the system's cells.
type access struct {
	cell    uint64
	read    bool // before any write
	value   ir.Item
	written bool
}

// beginTrial starts a fresh record of the accesses to the system's variables.
func (r *residual) beginTrial() {
	r.accesses, r.hereBefore = r.accesses[:0], r.in.System.Get(r.in.System.DP)
}

func (r *residual) noteAccess(cell uint64, write bool) {
	if r.m.Shaped {
		return
	}
	if i := slices.IndexFunc(r.accesses, func(a access) bool { return a.cell == cell }); i >= 0 {
		r.accesses[i].written = r.accesses[i].written || write
		return
	}
	value, _ := r.m.Memory.Peek(cell)
	r.accesses = append(r.accesses, access{cell: cell, read: !write, value: value, written: write})
}

// wrote reports whether the current trial has stored to one of the system's cells.
func (r *residual) wrote(cell uint64) bool {
	return slices.ContainsFunc(r.accesses, func(a access) bool { return a.cell == cell && a.written })
}

// sync has the executable set one of the system's cells, unless it has that value already.
func (r *residual) sync(cell uint64, x ir.Item) {
	if !r.handedOver && r.system[cell] != x {
		r.emit(r.setSystem(cell, x)...)
		r.system[cell] = x
	}
}

func (r *residual) setSystem(cell uint64, x ir.Item) []ir.Instr {
	if cell == r.in.System.DP {
		r.in.Alloc.ExposeHere()
	}
	at := ir.Number(cell)
	for _, o := range r.in.Space.ObjectsIn(ir.Range{Addr: cell, Size: 1}) {
		at.Origin = o
	}
	return []ir.Instr{x.Instr(), at.Instr(), {Op: ir.Store64}}
}

// systemCells yields the known cells of some of the system's variables, each after its address.
func (r *residual) systemCells(variables []*ir.Object) iter.Seq2[uint64, ir.Item] {
	return func(yield func(uint64, ir.Item) bool) {
		for _, o := range variables {
			r.in.Reader.ExposeSource()
			for cell := o.Body; cell < o.End()-8; cell += 8 {
				if x, why := r.m.Memory.Peek(cell); why == eval.Known && !yield(cell, x) {
					return
				}
			}
		}
	}
}

// handOverCode returns code that makes the interpreter's variables the executable's own, as they are now.
func (r *residual) handOverCode() []ir.Instr {
	code := []ir.Instr{number(1), r.in.Dict.Builtin(ir.LibHandedOver).Body().Instr(), {Op: ir.Store64}}
	for cell, x := range r.systemCells(r.in.System.Objects) {
		if !r.handedOver && r.system[cell] != x {
			code = append(code, r.setSystem(cell, x)...)
		}
	}
	return code
}

func (r *residual) knowsHere() bool {
	_, why := r.m.Memory.Peek(r.in.System.DP)
	return why == eval.Known
}
