package opt

import (
	"cmp"
	"slices"

	"forthc/ir"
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
	at            location
	sample        *ir.Value // an access
	safe          bool      // loading it ahead of the loop adds no fault
	loads, stores float64   // how often they run in a round

	deferStores bool
	gain        float64
	x           variable
}

// event is a value in a loop that has to do with memory.
type event struct {
	value    *ir.Value
	often    float64
	at       location // of an access
	does     *footprint
	mayThrow bool
}

type promoter struct {
	*word
	info *info
}

// promoteLocations is scalar promotion: it keeps memory locations in registers through loops.
func (w *word) promoteLocations(info *info) (changed bool) {
	if len(w.graph().findLoops()) == 0 || !w.has(isAccess) {
		return false
	}
	loops, homes := w.tidyLoops(), w.homes()
	p, often := promoter{w, info}, w.graph().frequencies()
	for _, l := range slices.Backward(loops) {
		events := p.events(l, often)
		if len(events) > maxWeighed {
			continue
		}
		if chosen := p.choose(p.candidates(l, events, homes), events); len(chosen) > 0 {
			p.promote(l, chosen, events)
			changed = true
		}
	}
	return changed
}

func (p promoter) events(l *loop, often []float64) []event {
	var events []event
	for _, b := range l.blocks {
		for _, v := range b.Values {
			e := event{value: v, often: often[b.ID] / often[l.head.ID], mayThrow: p.mayThrow(v)}
			switch {
			case isAccess(v):
				e.at = p.info.locate(v)
			case e.mayThrow:
				e.does = &footprint{}
				p.info.addFootprint(e.does, v)
			default:
				continue
			}
			events = append(events, e)
		}
	}
	return events
}

func (p promoter) candidates(l *loop, events []event, homes []*ir.Block) []*candidate {
	var all []*candidate
	byLocation := map[location]*candidate{}
	first := true // the event is sure to be the first of the loop that anyone can tell from a fault
	for _, e := range events {
		v := e.value
		first = first && isAccess(v) && v.ID < len(homes) && homes[v.ID] == l.head
		if isAccess(v) && l.isInvariant(addressOf(v), homes) {
			c := byLocation[e.at]
			if c == nil && len(all) < maxCandidates {
				c = &candidate{at: e.at, sample: v, safe: first || !e.mayThrow}
				all, byLocation[e.at] = append(all, c), c
			}
			if c != nil && isLoad(v) {
				c.loads += e.often
			} else if c != nil {
				c.stores += e.often
			}
		}
		first = first && (isLoad(v) || !p.info.isSeenAfterThrow(p.word, e.at.object))
	}
	return slices.DeleteFunc(all, func(c *candidate) bool { return !c.safe })
}

// meets reports whether e, which is not c's own access, may see the location and may change it.
func (p promoter) meets(c *candidate, e *event) (sees, changes bool) {
	if e.does != nil {
		changes = e.does.writes.mayHold(p.info.escapes, c.at.object) || p.info.isHeavy(e.value)
		sees = e.does.reads.mayHold(p.info.escapes, c.at.object)
	} else if e.at == c.at {
		return false, false
	} else {
		sees = p.info.mayOverlap(&c.at, &e.at)
		changes = sees && isStore(e.value)
	}
	return sees || changes || e.mayThrow && p.info.isSeenAfterThrow(p.word, c.at.object), changes
}

func (p promoter) choose(candidates []*candidate, events []event) (chosen []*candidate) {
	const leastGain = 0.05
	for _, c := range candidates {
		var saves, reloads float64
		for i := range events {
			sees, changes := p.meets(c, &events[i])
			if sees {
				saves += events[i].often
			}
			if changes {
				reloads += events[i].often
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
			return c.stores+other.stores > 0 && p.info.mayOverlap(&c.at, &other.at)
		}
		if c.gain > leastGain && counts[c.class()] < maxPromoted && !slices.ContainsFunc(chosen, overlaps) {
			counts[c.class()]++
			chosen = append(chosen, c)
		}
	}
	return chosen
}

func (c *candidate) class() ir.Class {
	if isStore(c.sample) {
		return c.sample.Args[0].Class
	}
	return c.sample.Class
}

// accessOps gives the load and the store of a size and a class.
func accessOps(size int64, class ir.Class) (load, store ir.Op) {
	if class == ir.Float {
		return ir.FLoad, ir.FStore
	}
	k, _ := exponent(size)
	return [...]ir.Op{ir.Load8, ir.Load16, ir.Load32, ir.Load64}[k], [...]ir.Op{ir.Store8, ir.Store16, ir.Store32, ir.Store64}[k]
}

func (p promoter) promote(l *loop, chosen []*candidate, events []event) {
	for _, c := range chosen {
		sample := *c.sample // which is about to be replaced
		c.sample, c.x = &sample, p.newVariable(c.class())
		p.reload(l.entry().from, c)
	}
	for _, b := range l.blocks {
		old := b.Values
		b.Values = nil
		for i := 0; i < len(old); i++ {
			if len(events) == 0 || events[0].value != old[i] {
				b.Values = append(b.Values, old[i])
				continue
			}
			results := resultsOf(old[i:])
			p.promoteAt(b, chosen, &events[0], results)
			events, i = events[1:], i+len(results)
		}
	}
	for _, exit := range l.exits() {
		b := p.splitEdge(exit.from, exit.edge())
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
	switch at := p.at(b, v.Site); {
	case own != nil && isLoad(v):
		replace(v, at.convert(p.get(b, v.Site, own.x), v.Class))
	case own != nil:
		load, _ := accessOps(own.at.size, own.class())
		p.set(b, own.x, at.asLoaded(load, v.Args[0]))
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
	load, _ := accessOps(c.at.size, c.class())
	p.set(b, c.x, p.add(b, c.sample.Site, load, addressOf(c.sample)))
}

func (p promoter) save(b *ir.Block, c *candidate) {
	if _, store := accessOps(c.at.size, c.class()); c.deferStores {
		p.add(b, c.sample.Site, store, p.get(b, c.sample.Site, c.x), addressOf(c.sample))
	}
}
