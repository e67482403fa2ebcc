package fuzz

import (
	"fmt"
	"strings"
)

// scriptOpening defines one name of each sort. Steps define them again, so a
// step needs no other, and each use must bind to the definition at its place.
const scriptOpening = `variable ~v  variable ~u  3 value ~val  5 constant ~k  fvariable ~fv
create ~data 1 , 2 , 3 , 4 ,  variable ~ptr  ~v ~ptr !
: ~f 1+ ;  : ~act 1 ~u +! ;  defer ~hook  ' negate is ~hook  7 adder ~made
: ~macro postpone 2* ; immediate  : ~maker create , does> @ xor ;
." ~ "`

// scriptSteps are families of top-level phrases, parted by |, with the cells that
// they take and leave. #e is an expression that leaves one cell, and #w a word
// that turns one cell into another; the other placeholders are those of operation.
var scriptSteps = []struct {
	weight, in, out int
	phrases         string
}{
	{12, 0, 1, "#e"},
	{8, 1, 1, "#w | #w | dup . | s>d d>f ~fv f@ f+ fdup ~fv f! bounded f>d drop"},
	{4, 2, 1, "+ | - | xor | max | swap ."},
	{2, 2, 2, "swap | over + | 2dup . ."},
	{2, 0, 1, "input"},
	{6, 1, 0, ". | . | 15 and 65 + emit space | hex . decimal | 3 and spaces"},
	{10, 1, 0, "~v ! | ~v +! | ~u ! | to ~val | ~ptr @ ! | ~data #n 3 and cells + ! | ~data #n + c!"},
	{6, 0, 0, "~act | ~act | .( said ) | ~v ~ptr ! | ~u ~ptr ! | ~data cell+ ~ptr ! | ' ~act execute | " +
		"' ~f is ~hook | ' ~made is ~hook | :noname #w #x + ; is ~hook | s\" text \" type | " +
		"1 cells allocate throw ~ptr ! #x ~ptr @ ! | here ~ptr @ @ , ~ptr !"},

	// Definitions that keep an operand.
	{8, 1, 0, "constant ~k | value ~val | adder ~made | ~maker ~made | variable ~v ~v ! | " +
		"create ~data , #x , #x , #x , | ~u ! : ~f [ ~u @ ] literal + ; | " +
		"7 and 4 + cells create ~data dup allot ~data swap 3 fill | 7 and here swap allot here swap - . align"},

	// Definitions, some of which run code while they are compiled.
	{8, 0, 0, ": ~f #w #w ; | : ~f #e + ; | : ~f ~macro #w ; | : ~f [ #e ] literal xor ; | " +
		": ~f 3 0 do #w loop ; | : ~f dup . ~act ; | : ~f [ ~act ] #w ; | " +
		": ~act #e #w ~v +! ; | : ~act #e . ; | : ~act #e to ~val ; | : ~act 300 0 do i ~u +! loop ; | " +
		": ~act #e 1 and if ~v else ~u then ~ptr ! ;"},
	{4, 0, 0, ": ~macro #e postpone literal postpone + ; immediate | " +
		": ~macro 1 ~v +! ~v @ . postpone 1- ; immediate | " +
		": ~macro ~val 3 and 0 ?do postpone 1+ loop ; immediate | " +
		": ~maker create #w , ~act does> @ + ; | : ~maker dup . create , does> tuck +! @ ;"},

	// Values that decide how the rest of the text is read.
	{2, 1, 1, "1 and [if] #e [else] #e [then] | 1 and 6 * 10 + base ! 11 decimal | " +
		": ~pick 1 and if ' bl word drop else bl word drop ' then ; #n swap ~pick ~f 1- execute"},
	{2, 0, 1, ": ~length bl word c@ ~act ; ~length abcd | s\" #e #w \" evaluate | char A ~f | " +
		": ~eval s\" ~k #w \" evaluate ; ~eval | : ~fail ~act #n throw ; ' ~fail catch | depth"},
}

type script struct {
	*writer
	depth int
}

// writeScript writes top-level code that prints one line and leaves the stacks empty.
func writeScript(w *writer) text {
	s := &script{writer: w}
	s.put("%s", scriptOpening)
	choices := make([]weighted, len(scriptSteps))
	for i, step := range scriptSteps {
		choices[i] = weighted{step.weight, func() {
			s.apply(step.in, step.out, s.phrase(strings.Split(step.phrases, "|")...))
		}}
	}
	for range w.between(5, 40) {
		w.step(func() { w.choose("script", choices) })
	}
	s.put("\n%s~v ? ~u ? ~val . ~k . ~ptr @ ? ~data 2@ . . 1 ~f . cr\n", strings.Repeat(". ", s.depth))
	return text{source: w.named(w.text.String()), steps: w.steps}
}

func (s *script) apply(in, out int, phrase string) {
	s.text.WriteByte('\n')
	for ; s.depth < in; s.depth++ {
		s.put("%d", s.number())
	}
	for _, token := range strings.Fields(phrase) {
		switch token {
		case "#e":
			token = s.oneOf("~v @", "~u @", "~val", "~k", "~ptr @ @", "~data cell+ @", "~k ~f", fmt.Sprint(s.number()))
		case "#w":
			token = s.oneOf("~f", "~made", "~k +", "~v @ xor", "~val -", "3 *", "7 mod", "dup ~u +!", "~f")
			if !strings.Contains(phrase, ":") && s.oneIn(5) { // in a definition, the hook could come to call itself
				token = "~hook"
			}
		}
		s.put("%s", s.expand(token))
	}
	s.depth += out - in
}
