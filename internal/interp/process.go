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
func processHooks(in *Interp) []hook {
	d := in.Dict
	return []hook{
		{"(stdout-type)", "xx-", ordinary, func() { in.print(in.Machine.PopString()...) }},
		{"(stdout-emit)", "x-", ordinary, func() { in.print(byte(in.pop())) }},
		{"flush-output", "-", ordinary, func() {}},
		{"(bye)", "x-", ordinary | public, func() {
			in.Machine.Raise(&eval.Stop{Reason: eval.Halted, Code: int64(in.pop())})
		}},
		{"quit", "-", ordinary, in.quit},
		{"(heap-map)", "xx-x", ordinary, in.mapHeap},
		{"(heap-unknown?)", "-x", ordinary, func() {
			_, why := in.Machine.Memory.Peek(d.Builtin(ir.LibHeapTop).Body().Bits)
			in.push(ir.Flag(why != eval.Known))
		}},
		{"(arena-allocate)", "x-xx", ordinary, in.allocateInArena},
		{"(map-data-space)", "-", ordinary, func() { in.NeedsAllDataSpace = true }},
	}
}

func (in *Interp) print(text ...byte) {
	m := in.Machine
	if m.Output = append(m.Output, text...); len(m.Output) > MaxOutput {
		m.Exceed("a word may print %d MiB at build time", MaxOutput>>20)
	}
}

func (in *Interp) mapHeap() {
	heap, end := in.Space.Heap, in.pop()+in.pop()
	if end-heap.Addr > maxHeap {
		in.needInput()
	}
	heap.Next = max(heap.Next, end)
	in.push(0)
}

// allocateInArena gives a block whose size is in the cell before it.
func (in *Interp) allocateInArena() {
	arena, size := in.Space.Arena, in.pop()
	if size > maxHeap || arena.Next-arena.Addr > maxHeap {
		in.needInput()
	}
	o := in.Alloc.add(arena, "", ir.CreatedObject, (size+16)|15)
	o.Body, in.UsedArena = o.Addr+16, true
	in.Alloc.preset(o.Body-8, cellBytes(size))
	in.pushItem(o.At(0))
	in.push(0)
}

// quit ends the program. At the end of the source, or where the stager has said so,
// it asks for the run-time interpreter, whose QUIT reads on from standard input.
func (in *Interp) quit() {
	if in.Prompts || in.Reader.InPlainFile() && !in.InDefinition() && in.AtEnd() {
		in.Machine.Shaped = true
		in.needInput()
	}
	in.Machine.Raise(&eval.Stop{Reason: eval.Halted})
}
