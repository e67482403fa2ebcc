package opt

import (
	"sync"

	"forthc/ir"
)

// summary has the intervals of the values that pass between functions: as
// arguments, as results, and through private cells. One range analysis gathers
// them, and later ones start from them. The nil Summary knows nothing.
type summary map[channel]interval

// passing gathers a Summary from functions that are analysed in parallel.
type passing struct {
	escapes *escapes

	lock      sync.Mutex
	intervals summary
}

// channel is an argument or a result of a word, or else the private cell with some number.
type channel struct {
	word   *ir.Func
	result bool
	index  int64
}

// shareRanges is Simplify for all functions, and returns what each hands to the others.
func shareRanges(m *module, e *escapes) summary {
	p := &passing{escapes: e, intervals: summary{}}
	inParallel(m.words, func(w *word) {
		r := w.newRanger(nil)
		changed := r.run(func(b builder, v *ir.Value) *ir.Value {
			p.noteValue(r, v)
			return r.simplified(e.objects, b, v)
		}, func(b *ir.Block) bool {
			for i, v := range b.Results {
				p.note(channel{w.Func, true, int64(i)}, r.of(v))
			}
			return r.decideBranch(b)
		})
		if changed {
			w.clean(e.objects)
		}
	})
	return p.intervals
}

func (p *passing) noteValue(r *ranger, v *ir.Value) {
	switch {
	case isCall(v) && !r.module.callee(v).root:
		for i, arg := range v.Args {
			p.note(channel{v.Callee, false, int64(i)}, r.of(arg))
		}
	case isStore(v) && p.escapes.isPrivateAccess(v):
		stored := anything
		if addr := addressOf(v).Const; v.Op == ir.Store64 && addr%8 == 0 {
			stored = r.of(v.Args[0]).union(exactly(int64(r.module.program.Initial(uint64(addr), 8))))
		}
		for _, cell := range cellsOf(v) {
			p.note(channel{index: cell}, stored)
		}
	}
}

func (p *passing) note(c channel, found interval) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if old, ok := p.intervals[c]; ok {
		found = found.union(old)
	}
	p.intervals[c] = found
}

// of returns the interval of what comes through a channel.
func (s summary) of(c channel) interval {
	if found, ok := s[c]; ok {
		return found
	}
	return anything
}
