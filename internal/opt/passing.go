package opt

import (
	"sync"

	"forthc/ir"
)

// passing has the intervals of the values that pass between words: as
// arguments, as results, and through private cells. One search for ranges
// gathers them, and later ones start from them.
type passing struct {
	lock      sync.Mutex
	intervals map[channel]interval
}

// channel is an argument or a result of a word, or else the private cell with some number.
type channel struct {
	word   *ir.Func
	result bool
	index  int64
}

// shareRanges is useRanges for all words, and notes what each hands to the others.
func shareRanges(m *module) {
	m.objects.study(m.words)
	p := &passing{intervals: map[channel]interval{}}
	eachWord(func(w *word) bool {
		return w.newRanger().run(func(r *ranger, b builder, v *ir.Value) *ir.Value {
			p.noteValue(r, v)
			return r.simplified(b, v)
		}, func(r *ranger, b *ir.Block) bool {
			for i, v := range b.Results {
				p.note(channel{w.Func, true, int64(i)}, r.of(v))
			}
			return r.decideBranch(b)
		})
	}, (*word).countLoops)(m)
	m.passing = p.intervals
}

func (p *passing) noteValue(r *ranger, v *ir.Value) {
	objects := r.module.objects
	switch {
	case isCall(v) && !r.module.callee(v).root:
		for i, arg := range v.Args {
			p.note(channel{v.Callee, false, int64(i)}, r.of(arg))
		}
	case isStore(v) && addressOf(v).Op == ir.Const && objects.isPrivate(objects.at(addressOf(v).Const)):
		stored := anything
		if addr := addressOf(v).Const; v.Op == ir.Store64 && addr%8 == 0 {
			stored = r.of(v.Args[0]).union(exactly(int64(objects.program.Initial(uint64(addr), 8))))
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

// passed returns the interval of what comes through a channel.
func (m *module) passed(c channel) interval {
	if found, ok := m.passing[c]; ok {
		return found
	}
	return anything
}
