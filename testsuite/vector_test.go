package testsuite

import (
	"flag"
	"fmt"
	"math/rand"
	"strings"
	"testing"

	"forthc/testsuite/harness"
)

var vectorSeeds = flag.Int64("vector-seeds", 1, "how many programs of random loops to try")

// vectorDriver runs a loop on many lengths, and on arrays that overlap in many ways.
const vectorDriver = `
create arena 6000 allot
variable seed
: random ( -- u ) seed @ 6364136223846793005 * 1442695040888963407 + dup seed ! 20 rshift ;
: cell-noise ( -- ) arena 6000 bounds do random random 30 lshift xor i ! 8 +loop ;
: few-values ( -- ) arena 6000 bounds do random $8001000080010003 and random 1 and negate xor i ! 8 +loop ;
: float-noise ( -- ) arena 6000 bounds do random 2001 mod 1000 - s>f 7e f/ i f! 8 +loop ;
: digest ( x -- x' ) arena 6000 bounds do 31 * i @ + 8 +loop ;
: try {: xt size floats? -- :}
  0 60 0 do
    floats? if float-noise else i 1 and if cell-noise else few-values then then
    arena 300 +
    i 3 mod if arena 2500 + else dup random 160 mod 80 - i 4 and floats? or if size negate and then + then
    arena 4400 +  random 150 mod 1+  i 5 mod if random 255 and else random 1000 mod 500 - then
    xt execute xor digest
  loop . cr ;
`

type lane struct {
	size         int
	fetch, store string
}

var lanes = []lane{{1, "c@", "c!"}, {2, "w@", "w!"}, {4, "l@", "l!"}, {8, "@", "!"}, {8, "f@", "f!"}}

// loopWriter writes random loops of the kind that may become vector kernels.
type loopWriter struct {
	*rand.Rand
	lane
	index string // the offset of the round's elements
}

func (w loopWriter) pick(choices ...string) string { return choices[w.Intn(len(choices))] }

func (w loopWriter) element() string {
	return fmt.Sprintf("%s %s + %d +", w.pick("a", "b", "c"), w.index, w.size*[]int{0, 0, 0, 0, 1, -1, 3, 20}[w.Intn(8)])
}

func (w loopWriter) constant() string {
	top := int64(1) << (8*min(w.size, 7) - 1)
	return fmt.Sprint([]int64{0, 1, -1, 3, 26, 97, -97, top - 1, top, -top, 2*top - 1, 2 * top}[w.Intn(12)])
}

func (w loopWriter) cell(depth int) string {
	if depth == 0 {
		load := w.element() + " " + w.fetch
		return w.pick(load, load, load, load, load, w.constant(), "k", "i")
	}
	x, y := w.cell(depth-1), w.cell(w.Intn(depth))
	return w.pick(
		x+" "+y+" "+w.pick("+", "-", "and", "or", "xor", "*", "min", "max"),
		x+" "+w.constant()+" "+w.pick("+", "and", "min", "max"),
		x+" "+w.pick("negate", "invert", "abs", "2*", "2/", "3 rshift", "7 lshift", "5 arshift", "0<", "0="),
		x+" "+w.pick(y, w.constant())+" "+w.pick("=", "<>", "<", ">", "<=", ">=", "u<", "u>", "u<=", "u>="),
		x+" "+w.constant()+" "+w.constant()+" within",
		x+" "+y+" "+w.cell(depth-1)+" if nip else drop then")
}

func (w loopWriter) float(depth int) string {
	if depth == 0 {
		return w.pick(w.element()+" f@", w.element()+" f@", "0.3e", "r", "i s>f")
	}
	x, y := w.float(depth-1), w.float(w.Intn(depth))
	return w.pick(
		x+" "+y+" "+w.pick("f+", "f-", "f*", "f/"),
		x+" "+w.pick("fnegate", "fabs fsqrt", "f>s s>f"),
		x+" "+y+" fover fover "+w.pick("f<", "f>", "f<=", "f>=", "f=", "f<>")+" if fswap then fdrop")
}

func (w loopWriter) statement() string {
	if w.fetch == "f@" {
		x := w.float(w.Intn(4))
		return w.pick(x+" "+w.element()+" f!", "g "+x+" "+w.pick("f+", "f-", "fswap f-", "f*")+" to g", x+" f0< +to s")
	}
	x := w.cell(w.Intn(3))
	return w.pick(
		x+" "+w.element()+" "+w.store, x+" "+w.element()+" "+w.store, x+" dup to t "+w.element()+" "+w.store,
		"s "+x+" "+w.pick("+", "-", "xor")+" to s", "t "+x+" "+w.pick("min", "max")+" to t", x+" if 1 +to s then")
}

func (w loopWriter) word(name string) string {
	w.lane = lanes[w.Intn(len(lanes))]
	w.index = fmt.Sprintf("i %d *", w.size)
	open, end := w.pick("n 0 do", "n 0 do", "64 0 do", "101 0 do"), "loop"
	switch w.Intn(5) {
	case 0:
		open, end = "0 n do", "-1 +loop"
	case 1:
		open, end, w.index = fmt.Sprintf("a n %d * bounds do", w.size), fmt.Sprint(w.size, " +loop"), "i a -"
	}
	body := w.statement()
	for w.Intn(3) == 0 {
		body += "  " + w.statement()
	}
	return fmt.Sprintf(": %s {: a b c n k :} 5 70 k s>f 1e {: s t f: r f: g :}\n  %s %s %s\n  s 31 * t + g pad f! pad @ xor ;\n' %[1]s %[5]d %[6]t try\n",
		name, open, body, end, w.size, w.fetch == "f@")
}

func TestVectorLoopsAgreeWithPlainCode(t *testing.T) {
	t.Parallel()
	const words = 250
	for seed := range *vectorSeeds {
		w, loops := loopWriter{Rand: rand.New(rand.NewSource(seed))}, make([]string, words)
		for i := range loops {
			loops[i] = w.word(fmt.Sprint("loop", i))
		}
		for _, limit := range []string{"55", "56", "57"} { // 0 less 200 is 56 in a byte
			loops = append(loops, ":noname {: a b c n k :} 0 n 0 do a i + c@ 200 - "+limit+" u< - loop ; 1 false try\n")
		}
		f := harness.NewFolder(t)
		f.Write("main.fs", vectorDriver+strings.Join(loops, ""))
		var results [2][]string
		for i, level := range harness.Levels {
			f.Build(level, "main.fs")
			results[i] = strings.Split(f.Run(harness.Qemu, "-cpu", "cortex-a53", "./main"), "\n")
		}
		for i, loop := range loops {
			if results[0][i] != results[1][i] {
				t.Fatalf("seed %d: the levels disagree on\n%s", seed, loop)
			}
		}
		if kernels := strings.Count(f.Run("forthc", "asm", "main.fs"), "// Rounds of a loop"); kernels < words/4 {
			t.Errorf("seed %d: only %d of %d loops have kernels", seed, kernels, words)
		}
	}
}
