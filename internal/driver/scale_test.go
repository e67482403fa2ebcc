package driver

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"forthc/internal/diag"
)

// shapes are large sources of one kind each: a phrase that repeats, with # for
// its number, @- for the number before, and % for the number modulo 1,000.
var shapes = []struct{ name, before, phrase, after string }{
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
	{"top-level", "", `v @ # + . ." text#" cr`, ""},
}

func names(n int) string {
	var s strings.Builder
	for i := range n {
		fmt.Fprintf(&s, "l%d ", i)
	}
	return s.String()
}

// BenchmarkScale compiles each shape at 20,000 and at 200,000 words, as far as
// the listing. Time and memory should grow about tenfold.
func BenchmarkScale(b *testing.B) {
	for _, shape := range shapes {
		for _, words := range []int{20_000, 200_000} {
			b.Run(fmt.Sprint(shape.name, "/", words), func(b *testing.B) {
				lines := []string{"variable v  argc @ v !  0 value last", shape.before}
				for i := range words / len(strings.Fields(shape.phrase)) {
					numbers := strings.NewReplacer("#", strconv.Itoa(i+1), "@-", strconv.Itoa(i), "%", strconv.Itoa(i%1000))
					lines = append(lines, numbers.Replace(shape.phrase))
				}
				text := strings.Join(append(lines, shape.after), "\n")
				b.ReportAllocs()
				for b.Loop() {
					job := &Job{Files: []string{"-"}, Stdin: strings.NewReader(text), Optimize: true, Report: func(...*diag.Message) {}}
					if _, err := job.Compile(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
