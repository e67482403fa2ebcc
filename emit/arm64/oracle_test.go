package arm64

import (
	"encoding/binary"
	"testing"

	"forthc/ir"
)

// oracle interprets SSA. Its frames and its data stack lie after the module's memory.
type oracle struct {
	memory       []byte
	frame, stack uint64
}

// checkAgainstOracle runs m as ARM64 code, and compares the memory that it ends with.
func checkAgainstOracle(t *testing.T, m *ir.Module) {
	t.Helper()
	const size = 16 << 20
	o := &oracle{memory: make([]byte, size), frame: ir.DataBase + memorySize, stack: ir.DataBase + size - 8}
	o.call(m.Entry, nil)
	atBothLevels(t, func(t *testing.T, opts Options) {
		got, status := run(t, emit(t, m, opts))
		if status != 0 || len(got) != memorySize {
			t.Fatalf("status %d, after %d bytes", status, len(got))
		}
		for at := memorySize - 8; at >= 0; at -= 8 {
			if have, want := binary.LittleEndian.Uint64(got[at:]), binary.LittleEndian.Uint64(o.memory[at:]); have != want {
				t.Fatalf("the cell at %#x is %#x, want %#x", ir.DataBase+at, have, want)
			}
		}
	})
}

func (o *oracle) call(f *ir.Func, args []uint64) []uint64 {
	frame := o.frame
	defer func() { o.frame = frame }()
	for _, slot := range f.Slots {
		o.frame += uint64(slot.Size)
	}
	env := make([]uint64, f.NumValues())
	read := func(values []*ir.Value) (xs []uint64) {
		for _, v := range values {
			xs = append(xs, env[v.ID])
		}
		return xs
	}
	for b := f.Blocks[0]; ; {
		for i, p := range b.Params {
			env[p.ID] = args[i]
		}
		var results []uint64
		for _, v := range b.Values {
			switch v.Op {
			case ir.Call:
				results = o.call(v.Callee, read(v.Args))
			case ir.Result:
				env[v.ID] = results[v.Const]
			case ir.SlotAddr:
				env[v.ID] = frame + uint64(f.Slots[v.Const].Offset)
			default:
				env[v.ID] = o.step(v, append(read(v.Args), 0, 0, 0))
			}
		}
		way := uint64(0)
		switch b.Kind {
		case ir.Return:
			return read(b.Results)
		case ir.If:
			way = ir.Flag(env[b.Control.ID] == 0) & 1
		case ir.Switch:
			way = min(env[b.Control.ID], uint64(len(b.Succs)-1))
		}
		b, args = b.Succs[way].To, read(b.Succs[way].Args)
	}
}

func (o *oracle) step(v *ir.Value, args []uint64) uint64 {
	switch info := v.Op.Info(); {
	case info.Fold != nil:
		return info.Fold(args[0], args[1], args[2])
	case info.Size > 0 && v.Class == ir.Void:
		o.store(args[1], info.Size, args[0])
	case info.Size > 0:
		return o.load(args[0], info.Size)
	case v.Op == ir.Select && args[0] != 0:
		return args[1]
	case v.Op == ir.Select:
		return args[2]
	case v.Op == ir.StackLoad:
		return o.load(o.stack+8*uint64(v.Const), 8)
	case v.Op == ir.StackStore:
		o.store(o.stack+8*uint64(v.Const), 8, args[0])
	case v.Op == ir.StackAdjust:
		o.stack += 8 * uint64(v.Const)
	case v.Op == ir.Fill:
		for i := range args[1] {
			o.store(args[0]+i, 1, args[2])
		}
	case v.Op == ir.Move:
		copy(o.memory[args[1]-ir.DataBase:][:args[2]], o.memory[args[0]-ir.DataBase:])
	}
	return uint64(v.Const)
}

func (o *oracle) load(addr uint64, size int) uint64 {
	var cell [8]byte
	copy(cell[:size], o.memory[addr-ir.DataBase:])
	return binary.LittleEndian.Uint64(cell[:])
}

func (o *oracle) store(addr uint64, size int, x uint64) {
	copy(o.memory[addr-ir.DataBase:], binary.LittleEndian.AppendUint64(nil, x)[:size])
}
