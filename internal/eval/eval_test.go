package eval

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/space"
	"forthc/ir"
)

const testBase = ir.DataBase

func testMachine() *Machine {
	m := New(space.New())
	m.Steps = 1000
	return m
}

// run makes a word of operations and constants, and tries it.
func run(m *Machine, items ...any) *Stop {
	w := &ir.Word{Labels: 1}
	for _, item := range append(items, ir.Exit) {
		if op, ok := item.(ir.Op); ok {
			w.Code = append(w.Code, ir.Instr{Op: op})
		} else if x, ok := item.(ir.Item); ok {
			w.Code = append(w.Code, x.Instr())
		} else {
			w.Code = append(w.Code, ir.Instr{Op: ir.Const, Arg: int64(item.(int))})
		}
	}
	return m.Try(func() { m.Call(w) })
}

func TestStops(t *testing.T) {
	for name, test := range map[string]struct {
		code []any
		want *Stop
	}{
		"known memory":     {[]any{testBase, ir.Load64}, nil},
		"unknown memory":   {[]any{testBase + 1, ir.Load64}, &Stop{Reason: Unknown, Why: Stale}},
		"a far shadow":     {[]any{testBase + 5<<20, ir.Load8}, &Stop{Reason: Unknown, Why: Input}},
		"a store mends it": {[]any{7, testBase + 8, ir.Store64, testBase + 8, ir.Load64}, nil},
		"a volatile store": {[]any{7, testBase + 64, ir.Store8}, &Stop{Reason: Unknown, Why: Input}},
		"an unknown item":  {[]any{1, ir.Add}, &Stop{Reason: Unknown, Why: Input}},
		"a system call":    {[]any{0, 0, 0, 0, 0, 0, 64, ir.Syscall}, &Stop{Reason: Unknown, Why: Input}},
		"a bad address":    {[]any{8, ir.Load64}, &Stop{Code: ir.InvalidAddress}},
		"a bad token":      {[]any{8, ir.Execute}, &Stop{Code: ir.InvalidAddress}},
		"no floats":        {[]any{ir.FDrop}, &Stop{Code: ir.FloatUnderflow}},
		"a loop":           {[]any{ir.Label, ir.Jump}, &Stop{Reason: OutOfSteps}},
		"a huge fill":      {[]any{testBase + 4096, -1, 0, ir.Fill}, &Stop{Reason: OutOfSteps}},
	} {
		m := testMachine()
		m.Memory.Forget(ir.Range{Addr: testBase + 8, Size: 8}, Stale)
		m.Memory.Forget(ir.Range{Addr: testBase + 64, Size: 8}, Volatile)
		m.Memory.Forget(ir.Range{Addr: testBase + 1<<20, Size: 1 << 28}, Input)
		m.Data.Forget(0, 1, Input)
		got := run(m, test.code...)
		if got != nil {
			got.Text, got.Trace = "", nil
		}
		if diff := cmp.Diff(test.want, got); diff != "" {
			t.Errorf("%s: (-want +got)\n%s", name, diff)
		}
	}
}

func TestUndoKeepsPresets(t *testing.T) {
	m := testMachine()
	run(m, 1, 2, 3, 5, testBase, ir.Store64)
	m.Data.Commit()
	m.Memory.Commit(func(ir.Range, bool) {})

	run(m, ir.Add, 9, 6, testBase, ir.Store64)
	m.Memory.Preset(testBase+8, []byte{7})
	m.Undo()
	got := []uint64{m.Data.Pop(), m.Data.Pop(), m.Data.Pop(), m.Memory.Load(testBase, 8), m.Memory.Load(testBase+8, 8)}
	if diff := cmp.Diff([]uint64{3, 2, 1, 5, 7}, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestCommitTellsChangedFromWritten(t *testing.T) {
	m := testMachine()
	m.Memory.Forget(ir.Range{Addr: testBase + 19, Size: 1}, Input)
	run(m, 0x0100, testBase, ir.Store32, testBase+8, 12, 0, ir.Fill)
	got := map[ir.Range]bool{}
	m.Memory.Commit(func(r ir.Range, changed bool) { got[ir.Range{Addr: r.Addr - testBase, Size: r.Size}] = changed })
	if diff := cmp.Diff(map[ir.Range]bool{{Addr: 0, Size: 4}: true, {Addr: 8, Size: 8}: false, {Addr: 16, Size: 4}: true}, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestAssumedBytesAreAskedForOnce(t *testing.T) {
	m := testMachine()
	run(m, 7, testBase, ir.Store64)
	m.Memory.Forget(ir.Range{Addr: testBase, Size: 4}, Assumed)
	if stop := run(m, testBase, ir.Load64); stop == nil || stop.Why != Assumed {
		t.Fatalf("with no leave to assume, the load gives %+v", stop)
	}
	var asked []ir.Range
	m.Memory.Assume = func(r ir.Range) bool { asked = append(asked, r); return true }
	run(m, testBase, ir.Load64, testBase, ir.Load64, ir.Add)
	if got := m.Data.Pop(); got != 14 || !cmp.Equal(asked, []ir.Range{{Addr: testBase, Size: 4}}) {
		t.Errorf("got %d, after being asked for %v", got, asked)
	}
}

func TestAStoreMendsOnlyItsOwnPage(t *testing.T) {
	m := testMachine()
	m.Memory.Forget(ir.Range{Addr: testBase, Size: 2 * PageSize}, Input)
	run(m, 7, testBase, ir.Store64)
	_, stored := m.Memory.Peek(testBase)
	_, other := m.Memory.Peek(testBase + PageSize)
	m.Undo()
	if _, undone := m.Memory.Peek(testBase); stored != Known || other != Input || undone != Input {
		t.Errorf("the cell is %d, its twin in the next page %d, and it is %d once undone", stored, other, undone)
	}
}
