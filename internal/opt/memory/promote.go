package memory

import (
	"cmp"
	"slices"

	"forthc/internal/opt/alias"
	"forthc/internal/opt/edit"
	"forthc/ir"
	"forthc/ir/cfg"
)

// Promotion keeps a location in a register while a loop runs: it is loaded
// ahead of the loop, and again after anything that may write it in another way.
//
// Its stores may also wait until the loop is left. Then it is stored before
// anything that may read it, and that includes whatever may THROW, if a catcher
// could read it. Where such places are many, the stores stay, and only the loads go.

const (
	maxCandidates = 48 // that are weighed for one loop
	maxPromoted   = 12 // of one class
	maxWeighed    = 20000
)

// candidate is a location whose address does not change in a loop.
type candidate struct {
	at            alias.Location
	sample        *ir.Value // an access
	safe          bool      // loading it ahead of the loop adds no fault
	loads, stores float64   // how often they run in an iteration

	deferStores bool
	gain        float64
	x           edit.Variable
}

// event is a value in a loop that has to do with memory.
type event struct {
	value    *ir.Value
	freq     float64
	at       alias.Location // of an access
	does     *alias.ModRef
	mayThrow bool
}

type promoter struct {
	*edit.Function
	info *alias.Info
}

// PromoteScalars is scalar promotion: it keeps memory locations in registers through loops.
func PromoteScalars(f *edit.Function, info *alias.Info) (changed bool) {
	if len(f.Graph().Loops()) == 0 || !f.Has((*ir.Value).IsAccess) {
		return false
	}
	loops, defs := f.SimplifyLoops(), f.DefBlocks()
	p, freq := promoter{f, info}, f.Graph().Frequencies()
	for _, l := range slices.Backward(loops) {
		events := p.events(l, freq)
		if len(events) > maxWeighed {
			continue
		}
		if chosen := p.choose(p.candidates(l, events, defs), events); len(chosen) > 0 {
			p.promote(l, chosen, events)
			changed = true
		}
	}
	return changed
}

func (p promoter) events(l *cfg.Loop, freq []float64) []event {
	var events []event
	for _, b := range l.Blocks {
		for _, v := range b.Values {
			e := event{value: v, freq: freq[b.ID] / freq[l.Header.ID], mayThrow: p.MayThrow(v)}
			switch {
			case v.IsAccess():
				e.at = p.info.Locate(p.Function, v)
			case e.mayThrow:
				e.does = &alias.ModRef{}
				p.info.AddModRef(e.does, p.Function, v)
			default:
				continue
			}
			events = append(events, e)
		}
	}
	return events
}

func (p promoter) candidates(l *cfg.Loop, events []event, defs []*ir.Block) []*candidate {
	var all []*candidate
	byLocation := map[alias.Location]*candidate{}
	first := true // the event is sure to be the first of the loop that anyone can tell from a fault
	for _, e := range events {
		v := e.value
		first = first && v.IsAccess() && v.ID < len(defs) && defs[v.ID] == l.Header
		if v.IsAccess() && l.IsInvariant(v.Address(), defs) {
			c := byLocation[e.at]
			if c == nil && len(all) < maxCandidates {
				c = &candidate{at: e.at, sample: v, safe: first || !e.mayThrow}
				all, byLocation[e.at] = append(all, c), c
			}
			if c != nil && v.IsLoad() {
				c.loads += e.freq
			} else if c != nil {
				c.stores += e.freq
			}
		}
		first = first && (v.IsLoad() || !p.info.IsSeenAfterThrow(p.Function, e.at.Object))
	}
	return slices.DeleteFunc(all, func(c *candidate) bool { return !c.safe })
}

// meets reports whether e, which is not c's own access, may see the location and may change it.
func (p promoter) meets(c *candidate, e *event) (sees, changes bool) {
	if e.does != nil {
		changes = e.does.Mod.MayContain(p.info.Escapes, c.at.Object) || p.info.IsHeavy(e.value)
		sees = e.does.Ref.MayContain(p.info.Escapes, c.at.Object)
	} else if e.at == c.at {
		return false, false
	} else {
		sees = p.info.MayOverlap(&c.at, &e.at)
		changes = sees && e.value.IsStore()
	}
	return sees || changes || e.mayThrow && p.info.IsSeenAfterThrow(p.Function, c.at.Object), changes
}

func (p promoter) choose(candidates []*candidate, events []event) (chosen []*candidate) {
	const leastGain = 0.05
	for _, c := range candidates {
		var saves, reloads float64
		for i := range events {
			sees, changes := p.meets(c, &events[i])
			if sees {
				saves += events[i].freq
			}
			if changes {
				reloads += events[i].freq
			}
		}
		c.deferStores = saves < c.stores
		c.gain = c.loads - reloads + max(c.stores-saves, 0)
	}
	slices.SortStableFunc(candidates, func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
	var counts [2]int
	for _, c := range candidates {
		// The order of two overlapping locations' loads and stores would matter.
		overlaps := func(other *candidate) bool {
			return c.stores+other.stores > 0 && p.info.MayOverlap(&c.at, &other.at)
		}
		if c.gain > leastGain && counts[c.class()] < maxPromoted && !slices.ContainsFunc(chosen, overlaps) {
			counts[c.class()]++
			chosen = append(chosen, c)
		}
	}
	return chosen
}

func (c *candidate) class() ir.Class {
	if c.sample.IsStore() {
		return c.sample.Args[0].Class
	}
	return c.sample.Class
}

// accessOps gives the load and the store of a size and a class.
func accessOps(size int64, class ir.Class) (load, store ir.Op) {
	if class == ir.Float {
		return ir.FLoad, ir.FStore
	}
	k, _ := ir.Log2(size)
	return [...]ir.Op{ir.Load8, ir.Load16, ir.Load32, ir.Load64}[k], [...]ir.Op{ir.Store8, ir.Store16, ir.Store32, ir.Store64}[k]
}

func (p promoter) promote(l *cfg.Loop, chosen []*candidate, events []event) {
	for _, c := range chosen {
		sample := *c.sample // which is about to be replaced
		c.sample, c.x = &sample, p.NewVariable(c.class())
		p.reload(l.Preheader(), c)
	}
	for _, b := range l.Blocks {
		old := b.Values
		b.Values = nil
		for i := 0; i < len(old); i++ {
			if len(events) == 0 || events[0].value != old[i] {
				b.Values = append(b.Values, old[i])
				continue
			}
			results := ir.ResultsOf(old[i:])
			p.promoteAt(b, chosen, &events[0], results)
			events, i = events[1:], i+len(results)
		}
	}
	for _, exit := range l.Exits() {
		b := p.SplitEdge(exit.From, exit.Edge())
		for _, c := range chosen {
			p.save(b, c)
		}
	}
}

// promoteAt appends what becomes of an event to b.
func (p promoter) promoteAt(b *ir.Block, chosen []*candidate, e *event, results []*ir.Value) {
	var own *candidate
	var changed []*candidate
	for _, c := range chosen {
		sees, changes := p.meets(c, e)
		if sees {
			p.save(b, c)
		}
		if changes {
			changed = append(changed, c)
		}
		if e.does == nil && e.at == c.at {
			own = c
		}
	}
	v := e.value
	switch at := p.At(b, v.Site); {
	case own != nil && v.IsLoad():
		edit.Replace(v, at.Convert(p.GetVariable(b, v.Site, own.x), v.Class))
	case own != nil:
		load, _ := accessOps(own.at.Size, own.class())
		p.SetVariable(b, own.x, asLoaded(at, load, v.Args[0]))
		if !own.deferStores {
			b.Values = append(b.Values, v)
		}
	default:
		b.Values = append(append(b.Values, v), results...)
	}
	for _, c := range changed {
		p.reload(b, c)
	}
}

func (p promoter) reload(b *ir.Block, c *candidate) {
	load, _ := accessOps(c.at.Size, c.class())
	p.SetVariable(b, c.x, p.Append(b, c.sample.Site, load, c.sample.Address()))
}

func (p promoter) save(b *ir.Block, c *candidate) {
	if _, store := accessOps(c.at.Size, c.class()); c.deferStores {
		p.Append(b, c.sample.Site, store, p.GetVariable(b, c.sample.Site, c.x), c.sample.Address())
	}
}
