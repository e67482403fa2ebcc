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

	// unknownCell is a value that none of the system's variables has a use for.
	unknownCell = 1<<63 + 0x5eed
)

// startup is the start-up code so far, and how the executable's state at its
// end differs from the build's. The difference is made up only when a word is deferred.
type startup struct {
	chunks   [][]ir.Instr
	size     int
	deferred int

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

func number(x uint64) ir.Instr { return ir.Instr{Op: ir.Const, Arg: int64(x)} }

func (s *stager) call(b ir.Builtin) ir.Instr {
	return ir.Instr{Op: ir.Call, Callee: s.in.Dict.Builtin(b).Word()}
}

// text returns code that pushes a copy of data as a string.
func (s *stager) text(data []byte) []ir.Instr {
	return []ir.Instr{number(s.in.Alloc.Text(data).Body), number(uint64(len(data)))}
}

// emit adds to the start-up code. What has no place of its own gets that of the current name.
func (s *stager) emit(code ...ir.Instr) {
	if s.size += len(code); s.size > MaxStartup {
		s.m.Exceed("the start-up code has over %d operations", MaxStartup)
	}
	if n := len(s.chunks); n == 0 || len(s.chunks[n-1]) >= chunkSize {
		s.chunks = append(s.chunks, nil)
	}
	chunk := &s.chunks[len(s.chunks)-1]
	for _, in := range code {
		if !in.Pos.IsValid() {
			_, in.Pos = s.in.Current()
		}
		*chunk = append(*chunk, in)
	}
}

// settle takes all that has happened since the last deferred word for the compiler's own work.
func (s *stager) settle() {
	s.output, s.m.Output = append(s.output, s.m.Output...), s.m.Output[:0]
	if len(s.output) > interp.MaxOutput {
		s.flushOutput() // into memory, whose limit then applies
	}
	s.m.Memory.Commit(s.keepChange)
	for i := range s.stacks {
		st := &s.stacks[i]
		if unchanged := st.Commit(); unchanged < st.shared {
			st.excess, st.shared = st.excess+st.shared-unchanged, unchanged
		}
	}
}

// flush adds the code that brings the executable to where the build was before the current trial.
func (s *stager) flush() {
	s.flushOutput()
	s.flushMemory()
	for class := range s.stacks {
		st := &s.stacks[class]
		for ; st.excess > 0; st.excess-- {
			s.emit(ir.Instr{Op: [...]ir.Op{ir.Drop, ir.FDrop}[class]})
		}
		for _, x := range st.Before(st.shared) {
			s.emit(ir.Instr{Op: [...]ir.Op{ir.Const, ir.FConst}[class], Arg: int64(x)})
		}
	}
}

func (s *stager) flushOutput() {
	if len(s.output) > 0 {
		s.emit(append(s.text(s.output), s.call(ir.LibStdoutType))...)
		s.output = s.output[:0]
	}
}

func (s *stager) commitStacks() {
	for i := range s.stacks {
		s.stacks[i].Commit()
		s.stacks[i].shared = s.stacks[i].Len()
	}
}

// deferKnown defers a word whose trial has ended. The build keeps its results.
func (s *stager) deferKnown(w *ir.Word) {
	s.flush()
	for _, a := range s.accesses {
		if a.read {
			s.sync(a.cell, a.value)
		}
		if a.written {
			s.system[a.cell] = s.in.System.Get(a.cell)
		}
	}
	s.m.Output = s.m.Output[:0]
	s.m.Memory.Commit(s.noteHighest)
	s.append(w)
}

// deferUnknown defers a word that has not run, and that may use the given variables of the system.
func (s *stager) deferUnknown(w *ir.Word, system []*space.Object) {
	s.flush()
	if len(system) > 0 {
		s.in.Reader.ExposeSource()
	}
	for _, o := range system {
		for cell := o.Body; cell < o.End()-8; cell += 8 {
			if x, doubt := s.m.Memory.Peek(cell); doubt == eval.Known {
				s.sync(cell, x)
			}
		}
	}
	s.append(w)
}

func (s *stager) append(w *ir.Word) {
	s.emit(w.Code[:len(w.Code)-1]...)
	s.deferred++
	s.commitStacks()

	// Start-up code may now have seen all memory that is in use.
	sp := s.in.Space
	for _, area := range [...]*space.Area{&sp.Tokens, &sp.Text, &sp.Cells, &sp.Arena} {
		area.Touched = area.Next
	}
	sp.Library.Touched, sp.Heap.Touched = sp.Library.End(), sp.Heap.End()
	region := sp.Region()
	for _, addr := range [...]uint64{s.highest, s.in.System.Get(s.in.System.DP)} {
		if region.Contains(addr) {
			region.Touched = max(region.Touched, addr)
		}
	}
}

// sync has the executable set one of the system's cells, unless it has that value already.
func (s *stager) sync(cell, x uint64) {
	if !s.handedOver && s.system[cell] != x {
		s.emit(number(x), number(cell), ir.Instr{Op: ir.Store64})
		s.system[cell] = x
	}
}

func (s *stager) noteAccess(cell uint64, write bool) {
	if s.m.Shaped {
		return
	}
	if i := slices.IndexFunc(s.accesses, func(a access) bool { return a.cell == cell }); i >= 0 {
		s.accesses[i].written = s.accesses[i].written || write
		return
	}
	s.accesses = append(s.accesses, access{cell: cell, read: !write, value: s.in.System.Get(cell), written: write})
}

// wrote reports whether the current trial has stored to one of the system's cells.
func (s *stager) wrote(cell uint64) bool {
	return slices.ContainsFunc(s.accesses, func(a access) bool { return a.cell == cell && a.written })
}
