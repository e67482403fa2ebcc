package escape

import "forthc/ir"

// Exposure says how an object can be reached. Later ones say less.
type Exposure uint8

// The exposures.
const (
	Private Exposure = iota // only by loads and stores at constant addresses
	Indexed                 // only through addresses that are known to be its own
	Lent                    // also by code that cannot tell which object it has; an index stays inside it
	Escaped                 // through any address that is not followed, and by an index from any other escaped object
)

// HasEscapedForGood reports whether o counts as escaped, whatever the code does. A token does, since EXECUTE reads its record.
func HasEscapedForGood(o *ir.Object) bool { return o.Escaped || o.Kind == ir.TokenObject }

// Module is what the analysis finds in a whole program. It holds until the code changes.
type Module struct {
	exposures []Exposure // by ID
	origins   map[*ir.Func][]*ir.Object
}

// OfModule analyzes all of m's functions. The roots may be called from anywhere.
func OfModule(m *ir.Module, isRoot func(*ir.Func) bool) *Module {
	p := m.Program
	found := &Module{exposures: make([]Exposure, len(p.Objects)), origins: make(map[*ir.Func][]*ir.Object, len(m.Funcs))}
	if p.Part.Kind == ir.Library { // it has no addresses to follow
		for i := range found.exposures {
			found.exposures[i] = Escaped
		}
		for _, f := range m.Funcs {
			found.origins[f] = make([]*ir.Object, f.NumValues())
		}
		return found
	}
	a := &Analyzer{Target: func(token *ir.Object) *ir.Func { return m.Tokens[token.Addr] }, flowed: found.keep}
	escaped := NewSet(p)
	for _, o := range p.Objects {
		if HasEscapedForGood(o) {
			escaped.Add(o)
		}
	}
	type read struct {
		*ir.Object
		ir.Range
	}
	scanned := map[read]bool{}
	add := func(e *Effects) {
		escaped.AddEffects(e)
		for _, o := range e.Lent {
			found.expose(o, Lent)
		}
		for _, access := range e.Accesses {
			r := read{access.Object, access.Range}
			if access.Range.Size == 0 {
				r.Range = r.Object.Range
			}
			if !access.Writes && !scanned[r] {
				scanned[r] = true
				escaped.AddContents(r.Range)
			}
		}
	}
	for _, f := range m.Funcs {
		if add(a.Of(f)); isRoot(f) {
			add(a.Call(f, nil))
		}
	}
	escaped.Close(func(o *ir.Object) { found.expose(o, Escaped) })
	return found
}

// keep remembers the origins of a function's values, and which objects it does not only name in accesses.
func (m *Module) keep(fl *flow) {
	origins := make([]*ir.Object, len(fl.origins))
	for id, x := range fl.origins {
		origins[id] = x.sole()
	}
	m.origins[fl.f] = origins
	index := func(use **ir.Value) {
		if o := (*use).Origin; o != nil {
			m.expose(o, Indexed)
		}
	}
	for _, b := range fl.f.Blocks {
		b.EachTerminatorUse(index)
		for _, v := range b.Values {
			for i := range v.Args {
				if !v.IsAccess() || i < len(v.Args)-1 {
					index(&v.Args[i])
				}
			}
		}
	}
}

func (m *Module) expose(o *ir.Object, e Exposure) { m.exposures[o.ID] = max(m.exposures[o.ID], e) }

// Exposure returns how o can be reached.
func (m *Module) Exposure(o *ir.Object) Exposure { return m.exposures[o.ID] }

// Origins returns, by the ID of each value of f, the one object that it is sure to have as its origin, or nil.
func (m *Module) Origins(f *ir.Func) []*ir.Object { return m.origins[f] }
