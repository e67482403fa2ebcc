package stage

import (
	"slices"

	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/space"
	"forthc/ir"
)

const (
	// chunkSize is about how many operations go into one word of start-up code.
	chunkSize = 200

	// MaxStartup is the most operations that start-up code may have.
	MaxStartup = 2_000_000

	// startupName is what backtraces and listings call start-up code.
	startupName = "top level"

	// unknownCell is a value that none of the system's variables has a use for.
	unknownCell = 1<<63 + 0x5eed
)

// residual is the residual code so far, which the manual calls start-up code: what partial evaluation leaves
// for the executable to do. It also holds how the executable's state at the end of that code differs from the
// build's. The difference is made up only when a word is deferred.
type residual struct {
	in *interp.Interp
	m  *eval.Machine

	chunks     [][]ir.Instr
	size       int
	deferred   int
	handedOver bool // deferred code may shape, so the system's variables are the executable's own

	output []byte
	stores map[uint64]*pendingLine
	stacks [2]stackState // by ir.Class

	accesses []access          // to the system's variables, by the current trial
	system   map[uint64]uint64 // what the executable has in them; unknownCell if the build cannot tell
	highest  uint64            // the end of what has been written in the current region
}

// stackState relates a stack of the build to that of the executable.
type stackState struct {
	*eval.Stack
	shared int // how many items, from the bottom, are the same in both
	excess int // how many the executable has above those
}

// access is what the current trial has done with one of the system's cells.
type access struct {
	cell    uint64
	read    bool // before any write
	value   uint64
	written bool
}

// newResidual returns empty code for the program that in is loading. It watches in's system variables from now on.
func newResidual(in *interp.Interp) *residual {
	m := in.Machine
	r := &residual{
		in: in, m: m, stores: map[uint64]*pendingLine{}, system: map[uint64]uint64{},
		stacks: [2]stackState{{Stack: &m.Data}, {Stack: &m.Floats}},
	}
	in.System.OnAccess = r.noteAccess
	return r
}

func number(x uint64) ir.Instr { return ir.Instr{Op: ir.Const, Arg: int64(x)} }

func (r *residual) call(b ir.Builtin) ir.Instr {
	return ir.Instr{Op: ir.Call, Callee: r.in.Dict.Builtin(b).Word()}
}

// text returns code that pushes a copy of data as a string.
func (r *residual) text(data []byte) []ir.Instr {
	return []ir.Instr{number(r.in.Alloc.Text(data).Body), number(uint64(len(data)))}
}

// emit adds to the start-up code. What has no place of its own gets that of the current name.
func (r *residual) emit(code ...ir.Instr) {
	if r.size += len(code); r.size > MaxStartup {
		r.m.Exceed("the start-up code has over %d operations", MaxStartup)
	}
	if n := len(r.chunks); n == 0 || len(r.chunks[n-1]) >= chunkSize {
		r.chunks = append(r.chunks, nil)
	}
	chunk := &r.chunks[len(r.chunks)-1]
	for _, in := range code {
		if !in.Pos.IsValid() {
			_, in.Pos = r.in.Current()
		}
		*chunk = append(*chunk, in)
	}
}

// settle takes all that has happened since the last deferred word for the compiler's own work.
func (r *residual) settle() {
	r.output, r.m.Output = append(r.output, r.m.Output...), r.m.Output[:0]
	if len(r.output) > interp.MaxOutput {
		r.flushOutput() // into memory, whose limit then applies
	}
	r.m.Memory.Commit(r.keepChange)
	for i := range r.stacks {
		st := &r.stacks[i]
		if unchanged := st.Commit(); unchanged < st.shared {
			st.excess, st.shared = st.excess+st.shared-unchanged, unchanged
		}
	}
}

// flush adds the code that brings the executable to where the build was before the current trial.
func (r *residual) flush() {
	r.flushOutput()
	r.flushMemory()
	for class := range r.stacks {
		st := &r.stacks[class]
		for ; st.excess > 0; st.excess-- {
			r.emit(ir.Instr{Op: [...]ir.Op{ir.Drop, ir.FDrop}[class]})
		}
		for _, x := range st.Before(st.shared) {
			r.emit(ir.Instr{Op: [...]ir.Op{ir.Const, ir.FConst}[class], Arg: int64(x)})
		}
	}
}

func (r *residual) flushOutput() {
	if len(r.output) > 0 {
		r.emit(append(r.text(r.output), r.call(ir.LibStdoutType))...)
		r.output = r.output[:0]
	}
}

func (r *residual) commitStacks() {
	for i := range r.stacks {
		r.stacks[i].Commit()
		r.stacks[i].shared = r.stacks[i].Len()
	}
}

// deferKnown defers a word whose trial has ended. The build keeps its results.
func (r *residual) deferKnown(w *ir.Word) {
	r.flush()
	for _, a := range r.accesses {
		if a.read {
			r.sync(a.cell, a.value)
		}
		if a.written {
			r.system[a.cell] = r.in.System.Get(a.cell)
		}
	}
	r.m.Output = r.m.Output[:0]
	r.m.Memory.Commit(r.noteHighest)
	r.append(w)
}

// deferUnknown defers a word that has not run, and that may use the given variables of the system.
func (r *residual) deferUnknown(w *ir.Word, system []*space.Object) {
	r.flush()
	if len(system) > 0 {
		r.in.Reader.ExposeSource()
	}
	for _, o := range system {
		for cell := o.Body; cell < o.End()-8; cell += 8 {
			if x, why := r.m.Memory.Peek(cell); why == eval.Known {
				r.sync(cell, x)
			}
		}
	}
	r.append(w)
}

// handOver defers a word that may shape the program. From here on the
// interpreter's variables are the executable's own.
func (r *residual) handOver(w *ir.Word) {
	r.emit(number(1), number(r.in.Dict.Builtin(ir.LibHandedOver).Body()), ir.Instr{Op: ir.Store64})
	r.deferUnknown(w, r.in.System.Objects)
	r.handedOver = true
	r.m.Data.ForgetAll(eval.Input)
	r.m.Floats.ForgetAll(eval.Input)
	r.commitStacks()
}

// mayHaveWritten notes that the last deferred word may have stored anywhere in written.
func (r *residual) mayHaveWritten(written ir.Range) {
	if region := r.in.Space.Region(); region.Contains(written.Addr) {
		region.Touched = max(region.Touched, written.End())
	}
	for cell := written.Addr &^ 7; cell < written.End() && r.in.System.Contains(cell); cell += 8 {
		r.system[cell] = unknownCell
	}
}

// exit ends the code. The stacks no longer matter, but exit hooks may read memory.
func (r *residual) exit(status int64) {
	r.flushOutput()
	r.flushMemory()
	r.emit(number(uint64(status)), r.call(ir.LibExitProcess))
}

func (r *residual) append(w *ir.Word) {
	r.emit(w.Code[:len(w.Code)-1]...)
	r.deferred++
	r.commitStacks()

	// Start-up code may now have seen all memory that is in use.
	sp := r.in.Space
	for _, area := range [...]*space.Area{&sp.Tokens, &sp.Text, &sp.Cells, &sp.Arena} {
		area.Touched = area.Next
	}
	sp.Library.Touched, sp.Heap.Touched = sp.Library.End(), sp.Heap.End()
	region := sp.Region()
	for _, addr := range [...]uint64{r.highest, r.in.System.Get(r.in.System.DP)} {
		if region.Contains(addr) {
			region.Touched = max(region.Touched, addr)
		}
	}
}

// sync has the executable set one of the system's cells, unless it has that value already.
func (r *residual) sync(cell, x uint64) {
	if !r.handedOver && r.system[cell] != x {
		r.emit(number(x), number(cell), ir.Instr{Op: ir.Store64})
		r.system[cell] = x
	}
}

// beginTrial starts a fresh record of the accesses to the system's variables.
func (r *residual) beginTrial() { r.accesses = r.accesses[:0] }

func (r *residual) noteAccess(cell uint64, write bool) {
	if r.m.Shaped {
		return
	}
	if i := slices.IndexFunc(r.accesses, func(a access) bool { return a.cell == cell }); i >= 0 {
		r.accesses[i].written = r.accesses[i].written || write
		return
	}
	r.accesses = append(r.accesses, access{cell: cell, read: !write, value: r.in.System.Get(cell), written: write})
}

// wrote reports whether the current trial has stored to one of the system's cells.
func (r *residual) wrote(cell uint64) bool {
	return slices.ContainsFunc(r.accesses, func(a access) bool { return a.cell == cell && a.written })
}

// entry returns the start-up code as one word, which calls the chunks if there are several.
func (r *residual) entry() *ir.Word {
	word := func(code []ir.Instr) *ir.Word {
		w := r.in.Dict.NewWord(startupName, code[0].Pos)
		w.Startup, w.Library, w.Code = true, false, append(code, ir.Instr{Op: ir.Exit, Pos: code[len(code)-1].Pos})
		return w
	}
	if len(r.chunks) == 1 {
		return word(r.chunks[0])
	}
	calls := make([]ir.Instr, len(r.chunks))
	for i, chunk := range r.chunks {
		calls[i] = ir.Instr{Op: ir.Call, Callee: word(chunk), Pos: chunk[0].Pos}
		calls[i].Callee.NoInline = true
	}
	return word(calls)
}
