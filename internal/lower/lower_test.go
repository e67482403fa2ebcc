package lower_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"forthc/internal/lower"
	"forthc/internal/stage"
	"forthc/ir"
)

// What the code computes is tested by running it, in testsuite/cases. These tests are about where its items live.

// lowered returns the SSA form of the word f in text.
func lowered(t *testing.T, text string, optimize bool) *ir.Func {
	t.Helper()
	p, messages := stage.LoadText(text, stage.Options{Keep: true})
	if p == nil {
		t.Fatal(messages)
	}
	w := p.Definition("f")
	m, messages := lower.Program(p, lower.Options{Optimize: optimize, Keep: []*ir.Word{w}})
	if m == nil {
		t.Fatal(messages)
	}
	if err := m.Verify(); err != nil {
		t.Fatal(err)
	}
	for _, f := range m.Funcs {
		if f.Word == w {
			return f
		}
	}
	t.Fatal("f is not in the module")
	return nil
}

func stackAccesses(f *ir.Func) (n int) {
	for _, b := range f.Blocks {
		for _, v := range b.Values {
			if v.Op == ir.StackLoad || v.Op == ir.StackStore {
				n++
			}
		}
	}
	return n
}

func TestStacksInMemory(t *testing.T) {
	for text, want := range map[string]int{
		": f rot over 3 pick 4 roll fswap fover ;":                         0,
		": f >r 0 ?do i + 3 0 do j + loop 2 +loop r> + ;":                  0,
		": f begin ?dup while tuck mod repeat ;":                           0,
		": g dup if true else drop false then ; : f g if 1+ else 0 then ;": 0,
		": ?return if rdrop then ; : f dup ?return 1+ ;":                   0,
		": save r> swap >r >r ; : f save 1+ r> ;":                          0,
		": f 1 2 3 4 5 6 7 8 9 ;":                                          1, // the ninth result
		": f 1 2 + depth * ;":                                              2, // only the sum goes there and back
		": f 0 ?do i loop ;":                                               1,
	} {
		if f := lowered(t, text, true); stackAccesses(f) != want {
			t.Errorf("%s: want %d accesses in\n%s", text, want, f)
		}
	}
}

func TestFrame(t *testing.T) {
	const text = ": f {: a f: r w^ p | buffer[ 20 ] b :} a to b r p buffer[ b ;"
	for optimize, want := range map[bool]map[string]int{
		false: {"a": 8, "r": 8, "p": 8, "buffer[": 24, "b": 8},
		true:  {"p": 8, "buffer[": 24},
	} {
		sizes, end := map[string]int{}, 0
		for _, slot := range lowered(t, text, optimize).Slots {
			if slot.Offset != end {
				t.Errorf("%s is at %d, and the slot before it ends at %d", slot.Local.Name, slot.Offset, end)
			}
			sizes[slot.Local.Name], end = slot.Size, slot.Offset+slot.Size
		}
		if diff := cmp.Diff(want, sizes); diff != "" {
			t.Errorf("optimize %v: %s", optimize, diff)
		}
	}
}
