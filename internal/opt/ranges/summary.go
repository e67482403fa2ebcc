package ranges

import (
	"sync"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/internal/opt/interval"
	"forthc/internal/opt/simplify"
	"forthc/ir"
)

// Summary has the intervals of the values that pass between functions: as
// arguments, as results, and through private cells. One range analysis gathers
// them, and later ones start from them. The nil Summary knows nothing.
type Summary map[channel]interval.Interval

// summarizer gathers a Summary from functions that are analysed in parallel.
type summarizer struct {
	escapes *alias.Escapes

	lock      sync.Mutex
	intervals Summary
}

// channel is an argument or a result of a function, or else the cell of memory with some number.
type channel struct {
	function *ir.Func
	result   bool
	index    int64
}

// Summarize is Simplify for all functions, and returns what each hands to the others.
func Summarize(m *edit.Module, e *alias.Escapes) Summary {
	p := &summarizer{escapes: e, intervals: Summary{}}
	edit.InParallel(m.Funcs, func(f *edit.Function) {
		r := New(f, nil)
		changed := r.Run(func(b edit.Builder, v *ir.Value) *ir.Value {
			p.noteValue(r, v)
			return r.simplified(b, v)
		}, func(b *ir.Block) bool {
			for i, v := range b.Results {
				p.note(channel{f.Func, true, int64(i)}, r.Of(v))
			}
			return r.decideBranch(b)
		})
		if changed {
			simplify.Clean(f)
		}
	})
	return p.intervals
}

func (p *summarizer) noteValue(r *Analysis, v *ir.Value) {
	switch {
	case v.IsCall() && !r.Module.Callee(v).Root:
		for i, arg := range v.Args {
			p.note(channel{v.Callee, false, int64(i)}, r.Of(arg))
		}
	case v.IsStore() && p.escapes.IsPrivateAccess(v):
		stored := interval.Full
		if addr := v.Address().Const; v.Op == ir.Store64 && addr%8 == 0 {
			if initial, whole := r.Module.Program.Initial(uint64(addr), 8); whole {
				stored = r.Of(v.Args[0]).Union(r.ofItem(initial))
			}
		}
		for _, cell := range alias.CellsOf(v) {
			p.note(channel{index: cell}, stored)
		}
	}
}

func (p *summarizer) note(c channel, found interval.Interval) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if old, ok := p.intervals[c]; ok {
		found = found.Union(old)
	}
	p.intervals[c] = found
}

// of returns the interval of what comes through a channel.
func (s Summary) of(c channel) interval.Interval {
	if found, ok := s[c]; ok {
		return found
	}
	return interval.Full
}
