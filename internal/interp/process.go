package interp

import (
	"forthc/internal/eval"
	"forthc/ir"
)

const (
	// MaxOutput is how much a word may print at build time.
	MaxOutput = 32 << 20

	// maxHeap is the most heap that the build takes for granted. For more, only the kernel can answer.
	maxHeap = 1 << 30
)

// processHooks stand in, at build time, for the parts of the process that need no input.
func processHooks() []hook {
	return []hook{
		{"(stdout-type)", "xx-", ordinary, func(in *Interp) { in.print(in.Machine.PopString()...) }},
		{"(stdout-emit)", "x-", ordinary, func(in *Interp) { in.print(byte(in.pop())) }},
		{"flush-output", "-", ordinary, func(*Interp) {}},
		{"(bye)", "x-", ordinary | public, func(in *Interp) {
			in.Machine.Raise(&eval.Stop{Reason: eval.Halted, Code: int64(in.pop())})
		}},
		{"quit", "-", ordinary, (*Interp).quit},
		{"(heap-map)", "xx-x", ordinary, (*Interp).mapHeap},
		{"(heap-unknown?)", "-x", ordinary, func(in *Interp) {
			_, doubt := in.Machine.Memory.Peek(in.Builtin(ir.LibHeapTop).body)
			in.push(ir.Flag(doubt != eval.Known))
		}},
		{"(arena-allocate)", "x-xx", ordinary, (*Interp).allocateInArena},
	}
}

func (in *Interp) print(text ...byte) {
	m := in.Machine
	if m.Output = append(m.Output, text...); len(m.Output) > MaxOutput {
		m.Exceed("a word may print %d MiB at build time", MaxOutput>>20)
	}
}

func (in *Interp) mapHeap() {
	heap, end := &in.Space.Heap, in.pop()+in.pop()
	if end-heap.Addr > maxHeap {
		in.needInput()
	}
	heap.Next = max(heap.Next, end)
	in.push(0)
}

// allocateInArena gives a block whose size is in the cell before it.
func (in *Interp) allocateInArena() {
	arena, size := &in.Space.Arena, in.pop()
	if size > maxHeap || arena.Next-arena.Addr > maxHeap {
		in.needInput()
	}
	o := in.add(arena, "", ir.CreatedObject, (size+16)|15)
	o.Body, o.Exposed, in.UsedArena = o.Addr+16, true, true
	in.preset(o.Body-8, cellBytes(size))
	in.push(o.Body)
	in.push(0)
}
