package driver

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// A shape is a large source of one kind: a phrase that repeats, with # for its
// number, @- for the number before, and % for the number of a local.
type shape struct{ name, before, phrase, after string }

var shapes = []shape{
	{"straight", ": main v @", "dup 7 rshift xor # + 31 *", ". ;"},
	{"branches", ": main v @", "dup 3 and if # + else v @ xor then", ". ;"},
	{"loops", ": main v @", "v @ 0 ?do i xor # + loop", ". ;"},
	{"one-loop", ": main v @ dup 0 ?do", "dup # < if i + 1 v +! then", "loop . ;"},
	{"exits", ": main v @", "dup # = if 7 * . exit then", ". ;"},
	{"prints", ": main v @", `dup # + . ." text#" cr`, ". ;"},
	{"unequal", ": main v @", "dup # < if dup then", "depth . ;"},
	{"locals", ": main {: | " + names(1000) + " :}", "v @ # < if l% l7 + 1+ to l% then", "l1 . ;"},
	{"definitions", "", ": w# dup 1 and if # + else 2/ then 3 and 0 ?do i v +! loop ; v @ w#", "v ?"},
	{"chain", ": w0 v @ + ;", ": w# w@- dup 3 and if # + then ; ' w# to last", "v @ last execute ."},
	{"top-level-chain", ": w0 v @ + ;", "variable u#  : w# w@- dup u# ! ;  0 u# !  1 w# drop", ""},
	{"top-level-list", "variable list  : bump list begin @ dup while v @ over cell+ +! repeat drop ;", "here list @ , # , list !  variable u#  bump", ""},
	{"top-level-arrays", ": array create cells allot ;", ": n# v @ # + ;  n# array a#  : fill# n# 0 ?do i a# i cells + ! loop ;", ""},
	{"top-level-branches", "", "v @ # < [if] # v +! [else] v ? [then]", ""},
	{"top-level", "", `v @ # + . ." text#" cr`, ""},
}

func names(n int) string {
	var s strings.Builder
	for i := range n {
		fmt.Fprintf(&s, "l%d ", i)
	}
	return s.String()
}

// source repeats the phrase until that makes so many words. It uses up to 1,000 locals in turn.
func (s shape) source(words, locals int) string {
	lines := []string{"variable v  argc @ v !  0 value last", s.before}
	for i := range words / len(strings.Fields(s.phrase)) {
		numbers := strings.NewReplacer("#", strconv.Itoa(i+1), "@-", strconv.Itoa(i), "%", strconv.Itoa(i%locals))
		lines = append(lines, numbers.Replace(s.phrase))
	}
	return strings.Join(append(lines, s.after), "\n")
}

// cost is what the compiler allocates.
type cost struct{ objects, bytes float64 }

func (c cost) String() string { return fmt.Sprintf("%.1f objects in %.0f bytes", c.objects, c.bytes) }

// cost compiles the shape at a size. A branch costs in line with the locals that
// are live across it, so few are used, and each size has the same number.
func (s shape) cost(t *testing.T, words int) cost {
	text := s.source(words, 50)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	listingOf(t, Job{Optimize: true}, text)
	runtime.ReadMemStats(&after)
	return cost{float64(after.Mallocs - before.Mallocs), float64(after.TotalAlloc - before.TotalAlloc)}
}

// Allocations stand in for time, which a test cannot judge: work that is
// quadratic in the size of a word or of the program seldom allocates nothing.
func TestAllocationsGrowInLineWithTheSource(t *testing.T) {
	const (
		tiny, small, large = 20, 2_000, 16_000 // words of source
		growth             = 1.5               // of the cost of a word from one to the other; quadratic work would make it 8
	)
	most := cost{objects: 120, bytes: 16 << 10} // for a word, about twice what the dearest shape takes
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			s.cost(t, tiny) // the first build also makes tables that the later ones share
			fixed := s.cost(t, tiny)
			perWord := func(words int) cost {
				c := s.cost(t, words)
				return cost{(c.objects - fixed.objects) / float64(words), (c.bytes - fixed.bytes) / float64(words)}
			}
			few, many := perWord(small), perWord(large)
			if many.objects > growth*few.objects || many.bytes > growth*few.bytes {
				t.Errorf("a word takes %v among %d words, but %v among %d", few, small, many, large)
			}
			if many.objects > most.objects || many.bytes > most.bytes {
				t.Errorf("a word takes %v, want at most %v", many, most)
			}
		})
	}
}

// BenchmarkScale compiles each shape at 20,000 and at 200,000 words, as far as
// the listing. Time and memory should grow about tenfold.
func BenchmarkScale(b *testing.B) {
	for _, s := range shapes {
		for _, words := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(s.name, "/", words), func(b *testing.B) {
				text := s.source(words, 1000)
				b.ReportAllocs()
				for b.Loop() {
					listingOf(b, Job{Optimize: true}, text)
				}
			})
		}
	}
}
