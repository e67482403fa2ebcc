package arm64

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"
	"time"

	"forthc/internal/toolchain"
	"forthc/ir"
)

func emit(t testing.TB, m *ir.Module, opts Options) []byte {
	t.Helper()
	var listing bytes.Buffer
	if err := Emit(&listing, m, opts); err != nil {
		t.Fatal(err)
	}
	return listing.Bytes()
}

// run assembles a listing, runs it as ARM64 code, and returns its output and its status.
func run(t *testing.T, listing []byte) ([]byte, int) {
	t.Helper()
	linker, err := toolchain.Tools{}.Linker()
	if err != nil {
		t.Fatal(err)
	}
	runner, err := toolchain.Tools{}.Runner()
	if err != nil {
		t.Fatal(err)
	}
	executable, err := linker.Link(t.Context(), listing, false)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(path, executable, 0o755); err != nil {
		t.Fatal(err)
	}
	var output bytes.Buffer
	command := runner.Command(path, []string{path})
	command.Stdout = &output
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(time.Minute, func() { _ = command.Process.Kill() }).Stop()
	_ = command.Wait() // the status says how it ended
	return output.Bytes(), command.ProcessState.ExitCode()
}

// atBothLevels runs a test without optimization and with it.
func atBothLevels(t *testing.T, test func(*testing.T, Options)) {
	t.Run("O0", func(t *testing.T) { test(t, Options{Verify: true}) })
	t.Run("O2", func(t *testing.T) { test(t, Options{Verify: true, Optimize: true}) })
}

// builder writes SSA by hand.
type builder struct {
	module *ir.Module
	f      *ir.Func
	block  *ir.Block
	site   *ir.Site
}

// memorySize is how much a built module has at ir.DataBase.
const memorySize = 1 << 17

// newBuilder starts a module in which an uncaught THROW exits with its code.
func newBuilder() *builder {
	b := &builder{module: &ir.Module{Program: &ir.Program{Maps: []ir.Range{{Addr: ir.DataBase, Size: memorySize}}}}}
	b.module.Uncaught = b.word("uncaught", ir.Effect{In: 1})
	b.syscall(94, b.block.Params[0], b.number(0), b.number(0))
	b.block.Kind = ir.Stop
	return b
}

func (b *builder) word(name string, sig ir.Effect) *ir.Func {
	b.f = &ir.Func{Word: &ir.Word{ID: len(b.module.Funcs), Name: name}, Sig: sig}
	b.module.Funcs, b.site = append(b.module.Funcs, b.f), &ir.Site{Word: b.f.Word}
	b.block = b.newBlock(sig.In, sig.FIn)
	return b.f
}

func (b *builder) newBlock(cells, floats int) *ir.Block {
	block := b.f.NewBlock()
	for _, class := range classes(cells, floats) {
		block.Params = append(block.Params, b.f.NewValue(ir.Param, class, b.site))
	}
	return block
}

func classes(cells, floats int) []ir.Class {
	list := make([]ir.Class, cells+floats)
	for i := cells; i < len(list); i++ {
		list[i] = ir.Float
	}
	return list
}

func (b *builder) value(op ir.Op, class ir.Class, n int64, args ...*ir.Value) *ir.Value {
	v := b.f.NewValue(op, class, b.site, args...)
	v.Const, b.block.Values = n, append(b.block.Values, v)
	return v
}

func (b *builder) op(op ir.Op, args ...*ir.Value) *ir.Value {
	if out := op.Info().Out; out != "" {
		return b.value(op, ir.ClassOf(out[0]), 0, args...)
	}
	return b.value(op, ir.Void, 0, args...)
}

func (b *builder) number(n int64) *ir.Value { return b.value(ir.Const, ir.Cell, n) }

func (b *builder) call(f *ir.Func, args ...*ir.Value) (results []*ir.Value) {
	call := b.value(ir.Call, ir.Void, 0, args...)
	call.Callee = f
	for i, class := range classes(f.Sig.Out, f.Sig.FOut) {
		results = append(results, b.value(ir.Result, class, int64(i), call))
	}
	return results
}

func (b *builder) syscall(number int64, x, y, z *ir.Value) {
	zero := b.number(0)
	b.op(ir.Syscall, x, y, z, zero, zero, zero, b.number(number))
}

func (b *builder) leave(results ...*ir.Value) { b.block.Kind, b.block.Results = ir.Return, results }

func (b *builder) branch(control *ir.Value, yes, no *ir.Block) {
	b.block.Kind, b.block.Control, b.block.Succs = ir.If, control, []ir.Edge{{To: yes}, {To: no}}
}

// finish makes the current word the entry, which ends by writing out all of memory.
func (b *builder) finish(t testing.TB) *ir.Module {
	t.Helper()
	b.syscall(64, b.number(1), b.number(ir.DataBase), b.number(memorySize))
	b.leave()
	b.module.Entry = b.f
	if err := b.module.Verify(); err != nil {
		t.Fatal(err)
	}
	return b.module
}
