package fuzz

import (
	"fmt"
	"strings"
)

// scriptNames has one name of each sort, with its first definition, which may use those
// below it. Steps define them again, so a step needs no other, and each use must bind to
// the definition at its place. What is seen at the end goes through a constant, which
// shows what the compiler took it to be.
var scriptNames = []struct{ name, define, observe string }{
	{"~ptr", "variable ~ptr  ~v ~ptr !", "~ptr @ @ seen"},
	{"~act", ": ~act 1 ~u +! ;", ""},
	{"~v", "variable ~v", "~v @ seen"},
	{"~u", "variable ~u", "~u @ seen"},
	{"~val", "3 value ~val", "~val seen"},
	{"~k", "5 constant ~k", "~k ."},
	{"~fv", "fvariable ~fv", ""},
	{"~data", "create ~data 1 , 2 , 3 , 4 ,", "~data 2@ seen seen"},
	{"~f", ": ~f 1+ ;", "1 ~f ."},
	{"~get", ": ~get 9 ;", ""},
	{"~hook", "defer ~hook  ' negate is ~hook", "2 ~hook ."},
	{"~made", "7 adder ~made", ""},
	{"~macro", ": ~macro postpone 2* ; immediate", ""},
	{"~maker", ": ~maker create , does> @ xor ;", ""},
	{"~xt", "' 1- value ~xt", ""},
	{"~list", "0 value ~list", "~list total seen"},
	{"~pair", "1 2 2constant ~pair", ""},
	{"~real", "2e fconstant ~real", ""},
}

// scriptSteps are families of top-level phrases, parted by |, with the cells that
// they take and leave. #e is an expression that leaves one cell, and #w a word
// that turns one cell into another; the other placeholders are those of operation.
var scriptSteps = []struct {
	weight, in, out int
	phrases         string
}{
	{12, 0, 1, "#e"},
	{8, 1, 1, "#w | #w | dup . | s>d d>f ~fv f@ f+ fdup ~fv f! bounded f>d drop | s>d d>f ~act ~real f+ bounded f>d drop | " +
		"~xt execute | ~xt catch + | action-of ~hook execute | dup 3 and spread ~act gather"},
	{4, 2, 1, "+ | - | xor | max | swap ."},
	{2, 2, 2, "swap | over + | 2dup . . | ~data 2! ~data 2@ | 2dup 1 and roll ."},
	{2, 0, 1, "input | input | argc @ 0> | utime d0<"},
	{6, 1, 0, ". | . | 15 and 65 + emit space | hex . decimal | 3 and spaces | 0 <# #s #> ~act type space"},
	{10, 1, 0, "~v ! | ~v +! | ~u ! | to ~val | ~ptr @ ! | ~data #n 3 and cells + ! | ~data #n + c! | " +
		"3 and cells ~data + ~ptr ! | ' ~made >body ! | ~data #n rot fill | 1 and cells operators + @ 3 5 rot execute ~u ! | " +
		"~list cons to ~list | here ~list , swap , to ~list"},
	{8, 0, 0, "~act | ~act | ~act | .( said ) | ~v ~ptr ! | ~u ~ptr ! | ~data cell+ ~ptr ! | ' ~act execute | " +
		"' ~f is ~hook | ' ~made is ~hook | :noname #w #x + ; is ~hook | s\" text \" type | ' ~f to ~xt | " +
		"1 cells allocate throw ~ptr ! #x ~ptr @ ! | here ~ptr @ @ , ~ptr ! | ~data ~data 3 + 20 move | " +
		"s\" abcdefghi\" ~data swap move | 40 allocate throw 90 resize throw free throw | 1 c, align"},

	// Definitions that keep an operand.
	{8, 1, 0, "constant ~k | value ~val | adder ~made | ~maker ~made | variable ~v ~v ! | " +
		"create ~data , #x , #x , #x , | ~u ! : ~f [ ~u @ ] literal + ; | #e 2constant ~pair | s>d d>f fconstant ~real | " +
		"7 and 4 + cells create ~data dup allot ~data swap 3 fill | 7 and here swap allot here swap - . align | " +
		"create ~data 7 and 4 + cells dup allot ~data swap 5 fill | : ~row 3 and 4 + 0 do i , loop ; create ~data ~row"},

	// Definitions, some of which run code while they are compiled.
	{8, 0, 0, ": ~f #w #w ; | : ~f #e + ; | : ~f ~macro #w ; | : ~f [ #e ] literal xor ; | " +
		": ~f 3 0 do #w loop ; | : ~f dup . ~act ; | : ~f [ ~act ] #w ; | : ~f [ ~pair ] 2literal + + ; | " +
		": ~get #e #w ; | : ~get input ; | : ~get #e 20000 0 do i + loop ; | : ~get [ #e #w ] literal ;"},
	{6, 0, 0, ": ~act #e #w ~v +! ; | : ~act #e . ; | : ~act #e to ~val ; | : ~act 300 0 do i ~u +! loop ; | " +
		": ~act #e 1 and if ~v else ~u then ~ptr ! ; | : ~act 20000 0 do i ~ptr @ +! loop ; | " +
		": ~act #e 1 and if #x ~v ! then ; | : ~act #e ~ptr @ ! ; | : ~act #e ~list cons to ~list ; | " +
		": ~act #e 1 and if ['] 2* else ['] invert then to ~xt ; | : ~act ['] abs is ~hook ; | : ~act #e ~data cell+ ! ;"},
	{4, 0, 0, ": ~act input ~ptr @ ! ; ~act | : ~act input 3 and cells ~data + 1 swap +! ; ~act | : ~act input drop ~v @ ~u ! ; ~act | " +
		": ~act input 1 and if ~v else ~u then ~ptr ! ; ~act | : ~poke input swap +! ; ~v ~poke | : ~poke input swap +! ; ~ptr @ ~poke | " +
		": ~call input drop execute ; ' ~act ~call | : ~call input drop 4 ~xt execute drop ; ~call | : ~act input to ~val ; ~act"},
	{4, 0, 0, ": ~macro #e postpone literal postpone + ; immediate | " +
		": ~macro 1 ~v +! ~v @ . postpone 1- ; immediate | : ~macro ~act ; immediate | " +
		": ~macro ~val 3 and 0 ?do postpone 1+ loop ; immediate | : ~macro ~xt compile, ; immediate | " +
		": ~maker create #w , does> @ + ; | : ~maker ~act create , does> @ - ; | : ~maker dup . create , does> tuck +! @ ;"},

	// Values that decide how the rest of the text is read.
	{3, 1, 1, "1 and [if] #e [else] #e [then] | 1 and 6 * 10 + base ! 11 decimal | " +
		": ~radix 1 and if hex then ; ~radix 11 decimal | : ~skip 1 and if parse-name 2drop then ; #e swap ~skip 1+ | " +
		": ~pick 1 and if ' bl word drop else bl word drop ' then ; #n swap ~pick ~f 1- execute | " +
		": ~maybe 1 and if s\" : ~f 77 + ; \" evaluate then ; ~maybe #e"},
	{2, 0, 1, ": ~radix base @ >r hex #e input + . r> base ! ; ~radix 11 | : ~radix input 1 and if hex then ; ~radix 11 decimal | " +
		": ~radix base @ hex input 1 and throw base ! ; ' ~radix catch 11 + decimal | " +
		": ~radix base @ { old } hex input 2 and if exit then old base ! ; ~radix 11 decimal"},
	{3, 0, 1, ": ~length bl word c@ ~act ; ~length abcd | s\" #e #w \" evaluate | char A ~f | " +
		": ~eval s\" ~k #w \" evaluate ; ~eval | : ~fail ~act #n throw ; ' ~fail catch | depth | source nip | >in @ | " +
		"marker ~undo : ~f 99 + ; #e ~f ~undo ~f | #e ~f s\" ~f\" forth-wordlist search-wordlist drop execute | " +
		"wordlist >order definitions : ~k 44 ; ~k previous definitions ~k +"},
}

type script struct {
	*writer
	depth int
}

// writeScript writes top-level code that prints one line and leaves the stacks empty.
func writeScript(w *writer) text {
	s := &script{writer: w}
	choices := make([]weighted, len(scriptSteps))
	for i, step := range scriptSteps {
		choices[i] = weighted{step.weight, func() {
			s.apply(step.in, step.out, s.phrase(strings.Split(step.phrases, "|")...))
		}}
	}
	for range w.between(5, 40) {
		w.step(func() { w.choose("script", choices) })
	}
	s.put("\n%s", strings.Repeat(". ", s.depth))
	source := `." ~ "` + w.text.String()
	for _, n := range scriptNames {
		if strings.Contains(source, n.name+" ") {
			source = n.define + " \n" + source + strings.ReplaceAll(n.observe, "seen", "constant ~seen ~seen .") + " "
		}
	}
	return text{source: w.named(source + "cr\n"), steps: w.steps}
}

func (s *script) apply(in, out int, phrase string) {
	s.text.WriteByte('\n')
	for ; s.depth < in; s.depth++ {
		s.put("%d", s.number())
	}
	for _, token := range strings.Fields(phrase) {
		switch token {
		case "#e":
			token = s.oneOf("~v @", "~u @", "~val", "~k", "~ptr @ @", "~data cell+ @", "~k ~f", fmt.Sprint(s.number()),
				"~get", "~pair xor", "~list total")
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
