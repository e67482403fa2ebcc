package floats

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"forthc/testsuite/engine"
)

var edges = []float64{1, 0.1, 0.5, 2.5, 9.5, 0.125, 999.9996, 1e15, 1e22, 1e23, 1 << 53, 0x1p-1022,
	math.SmallestNonzeroFloat64, math.MaxFloat64}

// numerals returns texts of floats, among them those on and just beside the point
// halfway between two floats, where every digit counts.
func numerals(random *rand.Rand) []string {
	texts := []string{"0e0", "-0e0", "1e400", "-1e400", "1e-400", "2.4703282292062327e-324", "2.4703282292062328e-324",
		"1.7976931348623158e308", "1.7976931348623159e308", "0." + strings.Repeat("0", 900) + "1e901"}
	for _, x := range edges {
		texts = append(texts, strconv.FormatFloat(x, 'e', -1, 64))
	}
	for n := range *samples {
		x := sized(-70, 70)(random)[0]
		if n%6 == 0 {
			x = sized(-1074, 1023)(random)[0]
		}
		halfway := scale(add(number(x), number(math.Nextafter(x, math.Inf(1)))), -1)
		digits, exponent, _ := strings.Cut(halfway.Text('e', 800), "e")
		exact := strings.TrimRight(digits, "0")
		texts = append(texts, strconv.FormatFloat(-x, 'e', random.IntN(20), 64), exact+"e"+exponent,
			exact[:len(exact)-1]+"e"+exponent, []string{exact, digits + "000"}[n%2]+"1e"+exponent)
	}
	return texts
}

// Strings go through >FLOAT, and literals through the compiler.
func TestInputIsCorrectlyRounded(t *testing.T) {
	texts := numerals(rand.New(rand.NewPCG(3, 4)))
	var source strings.Builder
	source.WriteString(bitsPrelude + ": read ( c-addr u -- ) ( F: r -- )  .bits  >float if .bits then cr ;\n: try\n")
	for _, text := range texts {
		fmt.Fprintf(&source, "%s s\" %[1]s\" read\n", text)
	}
	lines := runEverywhere(t, engine.Source{Text: source.String() + ";\n", Calls: "try\n"}, len(texts))
	for i, text := range texts {
		x, _ := strconv.ParseFloat(text, 64) // past the range it gives an infinity, with an error
		if want := fmt.Sprintf("%d %[1]d ", int64(math.Float64bits(x))); lines[i] != want {
			t.Errorf("%s has the bits %q, want %q", text, lines[i], want)
		}
	}
}

func TestRepresentIsCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var source strings.Builder
	var want []string
	source.WriteString(bitsPrelude + "table cases\n")
	try := func(x float64, digits int) {
		fmt.Fprintf(&source, "$%x , %d ,\n", math.Float64bits(x), digits)
		text, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(x), 'e', digits-1, 64), "e")
		point, _ := strconv.Atoi(exponent)
		want = append(want, fmt.Sprintf("-1 %d %d %s", min(0, int(math.Copysign(1, x))), point+1, strings.Replace(text, ".", "", 1)))
	}
	for _, x := range edges {
		for _, digits := range []int{1, 2, 6, 17, 780} {
			try(x, digits)
		}
	}
	for range *samples {
		try(anySize.signed()(random)[0], 1+random.IntN(25))
		try(sized(-30, 60)(random)[0], 15)
		try(float64(random.IntN(4000)+1)/16, 1+random.IntN(6)) // often a tie
	}
	source.WriteString(`end-table
create digits 800 allot
: try  cases entries do  i f@ digits i cell+ @ represent . . .  digits i cell+ @ type cr  2 cells +loop ;
`)
	for i, got := range runEverywhere(t, engine.Source{Text: source.String(), Calls: "try\n"}, len(want)) {
		if got != want[i] {
			t.Errorf("got %s, want %s", got, want[i])
		}
	}
}

func TestDoublesConvertWithOneRounding(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	var source strings.Builder
	var want []string
	source.WriteString(bitsPrelude + "table cases\n")
	for range *samples * 3 {
		d := big.NewInt(random.Int64N(1<<53) | 1<<53 | 1) // halfway between two floats
		d.Lsh(d, random.UintN(73)).Add(d, big.NewInt(random.Int64N(3)-1)).Mul(d, big.NewInt(1-2*random.Int64N(2)))
		x := rounded(new(big.Float).SetInt(d))
		fmt.Fprintf(&source, "%v. , ,\n", d)
		want = append(want, fmt.Sprintf("%d %.0f ", int64(math.Float64bits(x)), x))
	}
	source.WriteString("end-table\n: try  cases entries do  i 2@ d>f fdup .bits f>d d. cr  2 cells +loop ;\n")
	for i, got := range runEverywhere(t, engine.Source{Text: source.String(), Calls: "try\n"}, len(want)) {
		if got != want[i] {
			t.Errorf("got %s, want %s", got, want[i])
		}
	}
}

// Gforth 0.7.3 prints junk at a precision below 3, and later ones treat a least of 0 otherwise.
func TestLayoutsAreGforths(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	var source strings.Builder
	source.WriteString(`: show ( width places least digits -- ) ( F: r -- )
  set-precision  fdup f. fdup fs. fdup fe.  ." [" f.rdp ." ]" cr ;
: try
`)
	count := *samples * 4
	for range count {
		x := sized(-24, 50).signed()(random)[0]
		fmt.Fprintf(&source, "%.16e %d %d %d %d show\n", x, 1+random.IntN(15), random.IntN(7), 1+random.IntN(3), 3+random.IntN(10))
	}
	program := engine.Source{Text: source.String() + ";\n", Calls: "try\n"}
	want := runLines(t, engine.Gforth, program, count)
	calls := strings.Split(program.Text, "\n")[3:]
	for i, got := range runEverywhere(t, program, count) {
		if got != want[i] {
			t.Errorf("%s\n got %s\nwant %s", calls[i], got, want[i])
		}
	}
}

// Current Gforth takes back the space after each part with a backspace.
func TestComplexLayout(t *testing.T) {
	source := engine.Source{Text: ": try 0e 0e z. 1.5e 0e z. 0e 2e z. 1e -2e z. cr ;\n", Calls: "try\n"}
	if got, want := runEverywhere(t, source, 1)[0], "0 1.5 \b 2. \bi 1. \b+-2. \bi "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
