package floats

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/engine"
)

var samples = flag.Int("samples", 60, "how many random arguments to take from each range")

// A sampler gives the arguments of one call.
type sampler func(*rand.Rand) []float64

func evenly(low, high float64) sampler {
	return func(r *rand.Rand) []float64 { return []float64{low + (high-low)*r.Float64()} }
}

// sized spreads its samples evenly over the powers of two from low to just below high.
func sized(low, high int) sampler {
	return func(r *rand.Rand) []float64 { return []float64{math.Ldexp(1+r.Float64(), low+r.IntN(high-low))} }
}

func (s sampler) then(f func(float64) float64) sampler {
	return func(r *rand.Rand) []float64 { return []float64{f(s(r)[0])} }
}

func (s sampler) signed() sampler {
	return func(r *rand.Rand) []float64 { return []float64{math.Copysign(s(r)[0], r.NormFloat64())} }
}

func (s sampler) plus(x float64) sampler { return s.then(func(y float64) float64 { return x + y }) }

func (s sampler) and(t sampler) sampler {
	return func(r *rand.Rand) []float64 { return append(s(r), t(r)...) }
}

// powers pairs each base with an exponent that takes the result anywhere in the range of floats.
func powers(bases sampler) sampler {
	return func(r *rand.Rand) []float64 {
		x := bases(r)[0]
		return []float64{x, evenly(-1080, 1030)(r)[0] / math.Log2(x)}
	}
}

var (
	anySize   = sized(-1074, 1024)
	small     = sized(-60, 0).signed()
	belowOne  = sized(-53, -1).then(func(x float64) float64 { return 1 - x })
	nearOne   = sized(-52, -1).signed().plus(1)
	logRanges = []sampler{anySize, evenly(0, 4), nearOne}
	arcRanges = []sampler{evenly(-1, 1), small, belowOne.signed()}

	// Near a multiple of pi/2, nearly all of the argument cancels. The last float is the nearest of all.
	angles = []sampler{evenly(-7, 7), sized(-40, 40).signed(), anySize.signed(),
		sized(0, 34).then(func(x float64) float64 { return math.Round(x) * (math.Pi / 2) }),
		evenly(0, 0).plus(0x1.6ac5b262ca1ffp+849)}
)

func unary(f func(wide) wide) func([]wide) wide { return func(x []wide) wide { return f(x[0]) } }

var functions = []struct {
	word      string
	reference func([]wide) wide
	ranges    []sampler
}{
	{"fexp", unary(exp), []sampler{evenly(-760, 720), evenly(-746, -707), evenly(-2, 2), small}},
	{"fexpm1", unary(expm1), []sampler{evenly(-60, 720), evenly(-40, 40), evenly(-2, 2), small}},
	{"falog", func(x []wide) wide { return exp(mul(x[0], ln(number(10)))) }, []sampler{evenly(-330, 310), evenly(-2, 2), small}},
	{"fln", unary(ln), logRanges},
	{"flog", func(x []wide) wide { return div(ln(x[0]), ln(number(10))) }, logRanges},
	{"flnp1", unary(lnp1), []sampler{anySize, evenly(-1, 2), small, sized(-53, -1).plus(-1)}},
	{"f**", func(x []wide) wide { return exp(mul(x[1], ln(x[0]))) },
		[]sampler{powers(anySize), powers(evenly(0.5, 2)), powers(nearOne), evenly(0, 10).and(evenly(-10, 10))}},
	{"fsin", func(x []wide) wide { return sine(x[0], 0) }, angles},
	{"fcos", func(x []wide) wide { return sine(x[0], 1) }, angles},
	{"ftan", func(x []wide) wide { return div(sine(x[0], 0), sine(x[0], 1)) }, angles},
	{"fasin", func(x []wide) wide { return atan2(x[0], otherSide(x[0])) }, arcRanges},
	{"facos", func(x []wide) wide { return atan2(otherSide(x[0]), x[0]) }, arcRanges},
	{"fatan", func(x []wide) wide { return atan2(x[0], one) }, []sampler{evenly(-4, 4), sized(-70, 70).signed(), anySize}},
	{"fatan2", func(x []wide) wide { return atan2(x[0], x[1]) }, []sampler{evenly(-4, 4).and(evenly(-4, 4)),
		anySize.signed().and(anySize.signed()), sized(-1074, -1000).and(sized(-1074, -1000).signed())}},
	{"fsinh", unary(sinh), []sampler{evenly(-712, 712), evenly(-30, 30), evenly(-2, 2), small}},
	{"fcosh", unary(cosh), []sampler{evenly(-712, 712), evenly(-30, 30), evenly(-2, 2), small}},
	{"ftanh", func(x []wide) wide { return div(sinh(x[0]), cosh(x[0])) }, []sampler{evenly(-30, 30), evenly(-2, 2), small}},
	{"fasinh", unary(asinh), []sampler{anySize.signed(), sized(-40, 40), evenly(-2, 2)}},
	{"facosh", func(x []wide) wide { return asinh(sqrt(sub(mul(x[0], x[0]), one))) },
		[]sampler{sized(0, 1024), sized(0, 40), sized(-52, 1).plus(1)}},
	{"fatanh", func(x []wide) wide { return scale(sub(lnp1(x[0]), lnp1(neg(x[0]))), -1) }, arcRanges},
}

// Floats pass in and out as their bits, so that the test does not rest on decimal conversion.
const bitsPrelude = `create spare 8 allot
: .bits ( F: r -- )  spare f! spare ? ;
: table ( "name" -- )  create here 0 , ;
: end-table ( addr -- )  here swap ! ;
: entries ( addr -- end start )  dup @ swap cell+ ;
`

func TestFunctionsAreWithinOneUlp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	calls := make([][][]float64, len(functions))
	var text, run strings.Builder
	for i, f := range functions {
		fmt.Fprintf(&text, "table args%d\n", i)
		for n := range *samples * len(f.ranges) {
			args := f.ranges[n%len(f.ranges)](random)
			calls[i] = append(calls[i], args)
			for _, x := range args {
				fmt.Fprintf(&text, "$%x ,\n", math.Float64bits(x))
			}
		}
		fetch := []string{1: "i f@", 2: "i f@ i float+ f@"}
		arity := len(calls[i][0])
		fmt.Fprintf(&text, "end-table\n: try%d args%[1]d entries do %s %s .bits %d floats +loop cr ;\n", i, fetch[arity], f.word, arity)
		fmt.Fprintf(&run, "try%d\n", i)
	}
	lines := runEverywhere(t, engine.Source{Text: bitsPrelude + text.String(), Calls: run.String()}, len(functions))

	for i, f := range functions {
		results := strings.Fields(lines[i])
		if len(results) != len(calls[i]) {
			t.Fatalf("%s gave %d results for %d calls", f.word, len(results), len(calls[i]))
		}
		worst := 0.0
		for n, args := range calls[i] {
			var exact []wide
			for _, x := range args {
				exact = append(exact, number(x))
			}
			got, want := fromBits(t, results[n]), f.reference(exact)
			distance := ulps(got, want)
			if distance >= 1 && worst < 1 {
				t.Errorf("%v %s gives %v, which is %.3g ulp from %.20g", args, f.word, got, distance, want)
			}
			worst = max(worst, distance)
		}
		t.Logf("%-7s %.3f ulp at worst in %d calls", f.word, worst, len(results))
	}
}

func fromBits(t *testing.T, cell string) float64 {
	t.Helper()
	bits, err := strconv.ParseInt(cell, 10, 64)
	if err != nil {
		t.Fatal(err)
	}
	return math.Float64frombits(uint64(bits))
}

// runEverywhere returns the lines that the source prints, which must be the same
// from the evaluator, -O0 code and optimized code.
func runEverywhere(t *testing.T, source engine.Source, count int) []string {
	t.Helper()
	var first []string
	for _, e := range []*engine.Engine{engine.Optimized, engine.Unoptimized, engine.Evaluator} {
		lines := runLines(t, e, source, count)
		if first == nil {
			first = lines
		}
		for i := range lines {
			if lines[i] != first[i] {
				t.Fatalf("line %d differs\n%s: %.400s\n%s: %.400s", i+1, e.Name, lines[i], engine.Optimized.Name, first[i])
			}
		}
	}
	return first
}

func runLines(t *testing.T, e *engine.Engine, source engine.Source, count int) []string {
	t.Helper()
	output, err := e.Run(source)
	if err != nil {
		t.Fatalf("%s: %v", e.Name, err)
	}
	lines := strings.Split(strings.TrimSuffix(output, "\n"), "\n")
	if len(lines) != count {
		t.Fatalf("%s printed %d lines, want %d", e.Name, len(lines), count)
	}
	return lines
}
