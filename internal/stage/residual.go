package stage

import (
	"forthc/internal/eval"
	"forthc/internal/interp"
	"forthc/internal/source"
	"forthc/internal/space"
	"forthc/ir"
)

const (
	// chunkSize is about how many operations go into one word of start-up code.
	chunkSize = 200

	// MaxStartup is the most operations that start-up code may have.
	MaxStartup = 2_000_000
)

// residual is the residual code so far, which the manual calls start-up code: what partial evaluation leaves
// for the executable to do. It also holds how the executable's state at the end of that code differs from the
// build's. The difference is made up only when a word is deferred.
type residual struct {
	in *interp.Interp
	m  *eval.Machine

	chunks     [][]ir.Instr
	before     [][]ir.Instr // the chunks ahead of the hand-over, once there is one
	size       int
	deferred   int
	handedOver bool // deferred code may shape, so the system's variables are the executable's own

	output  []byte
	pending pendingStores
	stacks  [2]stackState // by ir.Class

	hereBefore uint64             // HERE before the current trial
	accesses   []access           // to the system's variables, by the current trial
	system     map[uint64]ir.Item // what the executable has in them; unknownCell if the build cannot tell

	guards    []*guard
	relayings []relaying
	snapshots []needed                 // the places where the run-time interpreter may run, in their order
	exported  []func(*interp.Exporter) // they give their code to the words that lead to it
	arm       *arm                     // the one that code is being added to, or nil

	onStore func(ir.Range)
}

// needed is a snapshot, and tells in the end whether the executable needs it.
type needed struct {
	*interp.Snapshot
	is func() bool
}

// stackState relates a stack of the build to that of the executable.
type stackState struct {
	*eval.Stack
	shared int // how many items, from the bottom, are the same in both
	excess int // how many the executable has above those
}

// newResidual returns empty code for the program that in is loading.
func newResidual(in *interp.Interp) *residual {
	m := in.Machine
	r := &residual{
		in: in, m: m, system: map[uint64]ir.Item{}, onStore: func(ir.Range) {},
		stacks: [2]stackState{{Stack: &m.Data}, {Stack: &m.Floats}},
	}
	in.Alloc.OnScratchEnd = r.relay
	return r
}

func number(x uint64) ir.Instr { return ir.Instr{Op: ir.Const, Arg: int64(x)} }

func (r *residual) call(b ir.Builtin) ir.Instr {
	return ir.Instr{Op: ir.Call, Callee: r.in.Dict.Builtin(b).Word()}
}

// text returns code that pushes a copy of data as a string.
func (r *residual) text(data []byte) []ir.Instr {
	o := r.in.Alloc.Hidden(uint64(len(data)))
	r.in.Space.Image.Write(o.Body, data)
	return []ir.Instr{o.At(0).Instr(), number(uint64(len(data)))}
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
	r.commit(r.keepChange)
	r.in.Alloc.FollowHere()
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
			r.emit([...]ir.Instr{x.Instr(), {Op: ir.FConst, Arg: int64(x.Bits)}}[class])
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
			r.system[a.cell], _ = r.m.Memory.Peek(a.cell)
		}
	}
	r.m.Output = r.m.Output[:0]
	r.commit(r.noteStore)
	r.append(w)
}

// deferUnknown defers a word that has not run, and that may use the given variables of the system.
func (r *residual) deferUnknown(w *ir.Word, system []*ir.Object) {
	r.flush()
	for cell, x := range r.systemCells(system) {
		r.sync(cell, x)
	}
	r.append(w)
}

// handOver defers code that may shape the program, and after which nothing is compiled. It is made of the snapshot there.
func (r *residual) handOver(code func(*interp.Exporter, *interp.Snapshot) []ir.Instr) {
	snapshot := r.snapshot(r.in.Snapshot())
	r.settle()
	r.flush()
	if !r.handedOver {
		r.before, r.chunks = r.chunks, nil
	}
	r.emit(r.handOverCode()...)
	w := r.callLater()
	w.NoInline = false
	r.exported = append(r.exported, func(x *interp.Exporter) { giveCode(w, code(x, snapshot)) })
	r.handedOver = true
	r.forgetStacks(eval.Input)
	r.noteDeferral()
}

// snapshot notes that the run-time interpreter may run at a snapshot.
func (r *residual) snapshot(s *interp.Snapshot) *interp.Snapshot {
	r.snapshots = append(r.snapshots, needed{s, func() bool { return true }})
	return s
}

func (r *residual) forgetStacks(why eval.WhyUnknown) {
	r.m.Data.ForgetAll(why)
	r.m.Floats.ForgetAll(why)
	r.commitStacks()
}

// forget notes that the last deferred word may have stored anywhere in written.
func (r *residual) forget(written ir.Range, why eval.WhyUnknown) {
	r.m.Memory.Forget(written, why)
	if region := r.in.Space.RegionAt(written.Addr); region != nil && written.End() >= region.End() {
		region.Scratched = true
	} else if region != nil {
		region.Touch(written.End())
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
	r.noteDeferral()
}

// noteDeferral notes that start-up code may now have seen all memory that is in use, and the stacks.
func (r *residual) noteDeferral() {
	r.deferred++
	r.commitStacks()
	sp := r.in.Space
	for _, area := range [...]*space.Area{sp.Tokens, sp.Text, sp.Cells, sp.Arena} {
		area.Touched = area.Next
	}
	sp.Library.Touched, sp.Heap.Touched = sp.Library.End(), sp.Heap.End()
	region := r.in.Alloc.Region()
	region.TouchWritten()
	for _, here := range [...]uint64{r.in.System.Get(r.in.System.DP), r.hereBefore} {
		if region.Contains(here) {
			region.Touch(here)
		}
	}
	r.in.Alloc.FollowHere()
}

// callLater adds a call of a word of start-up code, which is given its code afterwards.
func (r *residual) callLater() *ir.Word {
	_, pos := r.in.Current()
	w := r.newWord(pos)
	w.NoInline = true
	r.emit(ir.Instr{Op: ir.Call, Callee: w})
	return w
}

func (r *residual) newWord(pos source.Pos) *ir.Word {
	w := r.in.Dict.NewWord(ir.StartupName, pos)
	w.Startup, w.Library = true, false
	return w
}

// giveCode gives w its code. What has no place of its own gets w's.
func giveCode(w *ir.Word, code []ir.Instr) {
	w.Code = append(code, ir.Instr{Op: ir.Exit})
	for i := range w.Code {
		if !w.Code[i].Pos.IsValid() {
			w.Code[i].Pos = w.Pos
		}
	}
}

// entry returns the start-up code as one word.
func (r *residual) entry() *ir.Word {
	w := r.join(r.chunks)
	if !r.handedOver {
		return w
	}
	w.Interprets, w.NoInline = true, true
	return r.join(append(r.before, []ir.Instr{{Op: ir.Call, Callee: w, Pos: w.Pos}}))
}

// join makes a word of some chunks, which calls them if there are several.
func (r *residual) join(chunks [][]ir.Instr) *ir.Word {
	word := func(code []ir.Instr) *ir.Word {
		w := r.newWord(code[0].Pos)
		w.Code = append(code, ir.Instr{Op: ir.Exit, Pos: code[len(code)-1].Pos})
		return w
	}
	if len(chunks) == 1 {
		return word(chunks[0])
	}
	calls := make([]ir.Instr, len(chunks))
	for i, chunk := range chunks {
		calls[i] = ir.Instr{Op: ir.Call, Callee: word(chunk), Pos: chunk[0].Pos}
		calls[i].Callee.NoInline = true
	}
	return word(calls)
}

// interpreting returns a call of a word with some code that may use the run-time interpreter.
func (r *residual) interpreting(pos source.Pos, code []ir.Instr) ir.Instr {
	w := r.newWord(pos)
	w.Interprets, w.NoInline = true, true
	giveCode(w, code)
	return ir.Instr{Op: ir.Call, Callee: w}
}
