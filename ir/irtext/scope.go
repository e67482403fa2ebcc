package irtext

import "forthc/internal/source"

// scope has the functions, the blocks or the values by name. Each may be used ahead of its definition.
type scope[K comparable, T any] struct {
	symbols map[K]*symbol[T]
	names   []K // in the order of their first mention
}

type symbol[T any] struct {
	item      T
	used, def source.Pos
}

func (s *scope[K, T]) lookup(name K, pos source.Pos) *symbol[T] {
	if s.symbols == nil {
		s.symbols = map[K]*symbol[T]{}
	}
	if s.symbols[name] == nil {
		s.symbols[name], s.names = &symbol[T]{used: pos}, append(s.names, name)
	}
	return s.symbols[name]
}

// use returns the item of that name, which stays zero until its definition fills it in.
func (s *scope[K, T]) use(name K, pos source.Pos) *T { return &s.lookup(name, pos).item }

// define returns the item for the caller to fill in.
func (s *scope[K, T]) define(name K, pos source.Pos) *T {
	sym := s.lookup(name, pos)
	if sym.def.IsValid() {
		fail(pos, "%v is already defined, on line %d", name, sym.def.Line())
	}
	sym.def = pos
	return &sym.item
}

func (s *scope[K, T]) isDefined(name K) bool {
	return s.symbols[name] != nil && s.symbols[name].def.IsValid()
}

func (s *scope[K, T]) checkDefined(kind string) {
	for _, name := range s.names {
		if !s.isDefined(name) {
			fail(s.symbols[name].used, "undefined %s %v", kind, name)
		}
	}
}
