package maywrite

import (
	"forthc/ir"
)

// uses is what the code of one word may do, apart from the words that it calls.
type uses struct {
	callees []*ir.Word
	numbers []uint64 // constants that may be addresses or tokens, and are used in some other way than below
	loads   []ir.Range
	stores  []store

	storesAnywhere bool // through a computed address
	executes       bool
	shapes         bool
	createsFiles   bool
}

// store is a store to a constant address.
type store struct {
	ir.Range
	constant bool
	value    uint64
}

// accessor describes a library word that only reads or writes at the address on top of the stack.
type accessor struct {
	size          uint64
	reads, writes bool
}

var accessors = [...]struct {
	word ir.Builtin
	accessor
}{
	{ir.LibQuestion, accessor{size: 8, reads: true}},
	{ir.LibTwoFetch, accessor{size: 16, reads: true}},
	{ir.LibTwoStore, accessor{size: 16, writes: true}},
	{ir.LibOn, accessor{size: 8, writes: true}},
	{ir.LibOff, accessor{size: 8, writes: true}},
	{ir.LibPlusStore, accessor{size: 8, reads: true, writes: true}},
	{ir.LibFPlusStore, accessor{size: 8, reads: true, writes: true}},
	{ir.LibTwoPlusStore, accessor{size: 16, reads: true, writes: true}},
}

// accessorOf returns what in does at the address on top of the stack, if that is all that it does with it.
func accessorOf(in ir.Instr) (accessor, bool) {
	if info := in.Op.Info(); info.Size > 0 {
		return accessor{uint64(info.Size), in.Op.Has(ir.Reads), in.Op.Has(ir.Writes)}, true
	}
	if in.Op == ir.Call && in.Callee.Library {
		for _, a := range accessors {
			if in.Callee.Is(a.word) {
				return a.accessor, true
			}
		}
	}
	return accessor{}, false
}

func (a *Analysis) usesOf(w *ir.Word) *uses {
	if u := a.uses[w]; u != nil {
		return u
	}
	u := &uses{createsFiles: w.Is(ir.LibCreateFile)}
	switch hook := a.machine.HookOf(w); {
	case hook != nil:
		u.shapes = hook.Shapes
	case w.Asm != nil:
		u.storesAnywhere = true
	case len(w.Code) == 0: // it is not defined yet, so it could do anything
		return &uses{shapes: true}
	default:
		a.scan(u, w.Code)
	}
	a.uses[w] = u
	return u
}

func (a *Analysis) scan(u *uses, code []ir.Instr) {
	for i := 0; i < len(code); i++ {
		switch in := code[i]; {
		case in.Op == ir.Const:
			if access, ok := accessorOf(code[i+1]); ok {
				a.scanAccess(u, code, i, access)
				i++
			} else if x := uint64(in.Arg); x-ir.TokenBase < ir.HeapEnd-ir.TokenBase {
				u.numbers = append(u.numbers, x)
			}
		case in.Op == ir.LocalAddr:
			if _, ok := accessorOf(code[i+1]); ok && code[i+1].Op != ir.Call {
				i++
			}
		case in.Op == ir.Call:
			u.callees = append(u.callees, in.Callee)
		case in.Op == ir.Execute || in.Op == ir.Catch:
			u.executes = true
		case in.Op.Has(ir.Writes):
			u.storesAnywhere = true
		}
	}
}

// scanAccess notes the access to the constant address at code[i].
func (a *Analysis) scanAccess(u *uses, code []ir.Instr, i int, access accessor) {
	r := ir.Range{Addr: uint64(code[i].Arg), Size: access.size}
	if access.reads {
		u.loads = append(u.loads, r)
	}
	if access.writes {
		st := store{Range: r, constant: code[i+1].Op == ir.Store64 && i > 0 && code[i-1].Op == ir.Const && r.Addr%8 == 0}
		if st.constant {
			st.value = uint64(code[i-1].Arg)
		}
		u.stores = append(u.stores, st)
	}
	if code[i+1].Calls(ir.LibQuestion) {
		u.callees = append(u.callees, a.dict.Builtin(ir.LibDot).Word())
	}
}
