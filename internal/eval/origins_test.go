package eval

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"forthc/ir"
)

func threeObjects(m *Machine) (a, b, c ir.Item) {
	add := func(name string) ir.Item { return m.space.Cells.Add(name, ir.CreatedObject, 64).At(0) }
	return add("a"), add("b"), add("c")
}

func TestOrigins(t *testing.T) {
	const cell = testBase + PageSize - 3 // it is not aligned, and lies in two pages
	for name, test := range map[string]struct {
		code            func(a, b, c ir.Item) []any
		origin, escaped string
	}{
		"an offset":        {func(a, _, _ ir.Item) []any { return []any{1000, a, ir.Add, 3, ir.Sub} }, "a", ""},
		"an alignment":     {func(a, _, _ ir.Item) []any { return []any{a, -16, ir.And} }, "a", ""},
		"a test of a tag":  {func(a, _, _ ir.Item) []any { return []any{a, 7, ir.And} }, "", ""},
		"a tag":            {func(a, _, _ ir.Item) []any { return []any{a, 1, ir.Or} }, "", "a"},
		"a negation":       {func(a, _, _ ir.Item) []any { return []any{a, ir.Neg} }, "", "a"},
		"a comparison":     {func(a, _, c ir.Item) []any { return []any{a, c, ir.ULt} }, "", ""},
		"the greater":      {func(a, _, c ir.Item) []any { return []any{a, c, ir.Max} }, "c", ""},
		"a length":         {func(a, _, _ ir.Item) []any { return []any{a.Plus(9), a, ir.Sub} }, "", ""},
		"a distance":       {func(a, _, c ir.Item) []any { return []any{c, a, ir.Sub} }, "", "c a b"},
		"a whole cell":     {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store64, cell, ir.Load64} }, "a", ""},
		"a part of a cell": {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store64, cell + 5, ir.Load8} }, "", "a"},
		"a patched cell":   {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store64, 1, cell, ir.Store8, cell, ir.Load64} }, "", "a"},
		"a cleared cell":   {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store64, cell, 8, 0, ir.Fill, cell, ir.Load64} }, "", ""},
		"a stray store":    {func(a, _, _ ir.Item) []any { return []any{0, a, 80, ir.Add, ir.Store8, 0} }, "", "a b"},
		"a narrow store":   {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store32, 0} }, "", "a"},
		"a float":          {func(a, _, _ ir.Item) []any { return []any{a, cell, ir.Store64, cell, ir.FLoad, 0} }, "", "a"},
	} {
		m := testMachine()
		if stop := run(m, test.code(threeObjects(m))...); stop != nil {
			t.Fatalf("%s: %+v", name, stop)
		}
		var origin string
		if o := m.Data.PopItem().Origin; o != nil {
			origin = o.Name
		}
		var escaped []string
		for _, o := range m.Escaped() {
			escaped = append(escaped, o.Name)
		}
		if got := strings.Join(escaped, " "); origin != test.origin || got != test.escaped {
			t.Errorf("%s has the origin %q, and lets %q escape; want %q and %q", name, origin, got, test.origin, test.escaped)
		}
	}
}

// tagged is a byte of the model below: it knows which byte of which stored address it is.
type tagged struct {
	value  byte
	origin *ir.Object
	index  int
}

// An address that memory still has whole keeps its origin, or else its object has escaped. No number gains one.
func TestMemoryFollowsAModel(t *testing.T) {
	const size = 3 * PageSize
	for seed := range uint64(40) {
		r, m := rand.New(rand.NewPCG(seed, 1)), testMachine()
		m.Steps = 1 << 40
		model := make([]tagged, size)
		committed := slices.Clone(model)
		place := func(n int) int { return min(max(r.IntN(3)*PageSize+r.IntN(64)-32, 0), size-n) }
		for step := range 60 {
			n := [...]int{1, 5, 8, 24, PageSize + 20, 2 * PageSize}[r.IntN(6)]
			switch to, from := place(max(n, 8)), place(n); r.IntN(8) {
			case 0, 1, 2:
				x := m.space.Cells.Add("", ir.CreatedObject, 8).At(0)
				run(m, x, testBase+to, ir.Store64)
				for i := range 8 {
					model[to+i] = tagged{byte(x.Bits >> (8 * i)), x.Origin, i}
				}
			case 3:
				run(m, testBase+to, n%100, step, ir.Fill)
				copy(model[to:], slices.Repeat([]tagged{{value: byte(step)}}, n%100)[:min(n%100, size-to)])
			case 4, 5:
				run(m, testBase+from, testBase+to, n, ir.Move)
				copy(model[to:to+n], model[from:])
			case 6:
				m.Memory.Commit(func(ir.Range, bool) {})
				copy(committed, model)
			default:
				m.Undo()
				copy(model, committed)
			}
		}
		whole := map[int]*ir.Object{}
		for at, x := range m.Memory.AddressesIn(ir.Range{Addr: testBase, Size: size}) {
			for i := range 8 {
				whole[int(at-testBase)+i] = x.Origin
				if b := model[int(at-testBase)+i]; b.origin != x.Origin || b.index != i {
					t.Fatalf("seed %d: the cell at %d has an origin, but is no address", seed, at-testBase)
				}
			}
		}
		for at, b := range model {
			if m.byteAt(testBase+uint64(at)) != b.value || b.origin != whole[at] && !m.escaped.Has(b.origin) {
				t.Fatalf("seed %d: the byte at %d is wrong, or part of an address that is lost", seed, at)
			}
		}
	}
}
