package space

import (
	"forthc/internal/graph"
	"forthc/ir"
)

// Reachable is the words, objects and tokens that some code can reach, and the
// worklist that finds them. What counts as an edge is up to the user.
type Reachable struct {
	Words   graph.Set[*ir.Word]
	Objects graph.Set[*Object]
	Tokens  graph.Set[uint64]

	space                  *Space
	words, objects, tokens int // how many of each have been visited
}

// NewReachable returns an empty set of what lies in s.
func (s *Space) NewReachable() *Reachable { return &Reachable{space: s} }

// AddNumber adds the token or the object that x seems to point into. It returns the object, if it is one.
func (r *Reachable) AddNumber(x uint64) *Object {
	if xt := x &^ (ir.TokenSize - 1); r.space.Tokens.Addr < xt && xt < r.space.Tokens.Next {
		r.Tokens.Add(xt)
		return nil
	}
	o := r.space.ObjectAt(x)
	if o != nil {
		r.Objects.Add(o)
	}
	return o
}

// Visit calls one of the functions for each member that has not been visited, those that they add included.
// Words go before objects, and objects before tokens.
func (r *Reachable) Visit(word func(*ir.Word), object func(*Object), token func(xt uint64)) {
	for {
		switch {
		case r.words < r.Words.Len():
			word(r.Words.Members()[r.words])
			r.words++
		case r.objects < r.Objects.Len():
			object(r.Objects.Members()[r.objects])
			r.objects++
		case r.tokens < r.Tokens.Len():
			token(r.Tokens.Members()[r.tokens])
			r.tokens++
		default:
			return
		}
	}
}
