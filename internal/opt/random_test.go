package opt

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the seed of the first random program")
	programs  = flag.Uint64("programs", 6, "how many random programs to run")
)

// The random programs here are made of what the passes look for: counted loops,
// tests of the same few values, and memory that is reached in several ways.
// Each choice is a template, in which <name> stands for a choice of that name.
var grammar = map[string][]string{
	"local":  {"x", "y", "a", "b", "c"},
	"small":  {"0", "1", "1", "2", "3", "4", "5", "7", "8", "10", "12"},
	"step":   {"1", "2", "3", "4", "8", "24"},
	"number": {"<small>", "<small>", "-1", "-2", "-8", "63", "255", "1000", "$ffffffff", "$7fffffffffffffff", "$8000000000000000", "$7ffffffffffffffd"},
	"leaf":   {"<local>", "<local>", "<local>", "<number>", "<index>", "<index>", "<cell> @", "v", "<byte> c@", "t @", "<local> <small> +"},
	"binary": {"+", "+", "-", "-", "*", "and", "or", "xor", "min", "max"},
	"order":  {"=", "<>", "<", ">", "<=", ">=", "u<", "u>", "u<=", "u>="},
	"test": {
		"<leaf> <leaf> <order>", "<local> <number> <order>", "<local> <local> <order>", "<index> <small> <order>", "<value> <leaf> <order>", "<local>",
		"<local> 0<", "<leaf> 1 and", "<test> 0=", "<test> <test> and", "<test> <test> or", "<test> if <test> else <small> then",
	},
	"value": {
		"<leaf>", "<leaf>", "<leaf> <leaf> <binary>", "<leaf> <leaf> <binary>", "<value> <leaf> <binary>", "<leaf> <value> <binary>", "<value> <number> <binary>", "<value> negate",
		"<value> invert", "<value> abs", "<value> <small> lshift", "<value> <small> rshift", "<value> 2/", "<test>", "<value> <step> 2 + /",
		"<value> <step> 2 + mod", "<value> <leaf> 15 and 1+ /", "<value> <leaf> 1 max mod", "<test> if <value> else <value> then",
		"<leaf> <leaf> <word>", "<leaf> s>f g f@ f+ 2e f/ fdup g f! f>s",
	},
	"position": {"<small>", "<near>", "<near>", "<near> <small> +", "<near> <step> * <near> +", "<local> 15 and", "<near> x 7 and * <small> +"},
	"array":    {"first", "second", "p"},
	"cell":     {"u1", "u1", "u2", "shared", "record cell+", "record", "q", "<position> cells <array> +", "<array> <position> cells +", "<array> <small> +"},
	"byte":     {"u3", "u3 1+", "q", "t 1+", "<position> <array> +", "<cell>"},
	"assignment": {
		"<value> to <local>", "<value> to <local>", "<value> +to <local>", "<small> +to <local>", "<value> to v", "<value> t !", "<value> <cell> !",
		"<value> <cell> +!", "1 <cell> +!", "<value> <byte> c!", "<value> <cell> !", "<cell> @ +to <local>",
	},
	"action": {
		"<assignment>", "<assignment>", "<assignment>", "<assignment>", "<loop>", "<loop>", "<action> <action>", "<test> if <escape> then",
		"<leaf> <leaf> <word> +to a", "<test> if <assignment> then",
		"<test> if <action> then", "<test> if <action> else <action> then", "<test> if <escape> then",
		"<value> 7 and case 0 of <action> endof 1 of endof 2 of <action> endof <small> of 1 +to a endof 5 of 3 to b endof <number> of endof endcase",
		"<array> <small> + <small> <leaf> fill", "<test> if 1 2 else 3 0 then if a + then to a",
	},
	"fault": {"<leaf> throw", "<test> if 8 else q then @ +to a", "<leaf> <leaf> / to b"},
	// In a loop, <counted> is a body whose index is small, and <body> one whose index is anything.
	"loop": {
		"<small> 1+ 0 do <counted> loop", "20 <small> do <counted> loop", "<leaf> 15 and 0 ?do <counted> loop", "<leaf> 7 and 1+ 0 do <counted> loop",
		"0 <leaf> 15 and do <counted> -1 +loop", "21 <small> do <counted> <step> +loop", "0 <leaf> 15 and do <counted> <step> negate +loop",
		"<leaf> <leaf> 15 and bounds ?do <body> loop", "<leaf> <leaf> 31 and bounds ?do <body> <step> +loop",
		"<leaf> dup <small> - swap do <body> <step> negate +loop", "<leaf> 17 bounds do <body> y 3 and 1+ +loop",
		"<array> <leaf> 7 and cells bounds ?do i @ +to a <leaf> i ! <body> 8 +loop",
		"<leaf> 7 and {: n :} 0 begin dup n < while dup +to a 1+ <inner> repeat drop", "<leaf> 255 and begin dup while 3 / dup +to b <inner> repeat drop",
		"<leaf> 7 and begin 1- <inner> dup 0< until drop",
	},
}

const randomState = `
variable u1  variable u2  variable u3  variable shared  0 value v  fvariable g
create record 3 , 4 ,  create first 1024 cells allot  create second 1024 cells allot
: state ( -- x ) u1 @ 3 * u2 @ + 5 * u3 @ + shared @ xor v + record cell+ @ xor
  argc @ 40 * 0 do 7 * first i cells + @ + second i cells + @ xor loop ; noinline
`

// leaves is how many of a program's words the others may call.
const leaves = 4

var placeholder = regexp.MustCompile(`<[a-z]+>`)

type generator struct {
	*rand.Rand
	words  int    // that are defined so far
	loops  []bool // the open DO loops: whether the index is small
	rounds int    // how deep the loops are nested

	actions, operators int // how many more may branch out
	throws             bool
	stuck              bool // there is an item on the stack, so the word cannot be left
}

func (g *generator) expand(template string) string {
	return placeholder.ReplaceAllStringFunc(template, func(name string) string { return g.choose(name[1 : len(name)-1]) })
}

func (g *generator) choose(name string) string {
	switch name {
	case "index", "near":
		if i := g.IntN(2); i < len(g.loops) && (name == "index" || g.loops[len(g.loops)-1-i]) {
			return [...]string{"i", "j"}[i]
		} else if len(g.loops) > 0 && g.loops[len(g.loops)-1] {
			return "i"
		}
		return g.choose("small")
	case "word":
		if g.words < leaves || g.rounds > 1 {
			return "+"
		}
		return "leaf" + strconv.Itoa(g.IntN(g.words))
	case "escape":
		return g.escape()
	case "counted", "body", "inner":
		return g.body(name)
	case "action":
		if g.actions--; g.actions < 0 {
			name = "assignment"
		}
		g.operators = g.IntN(4)
	case "loop":
		if g.rounds >= 2 {
			name = "assignment"
		}
	}
	choices := grammar[name]
	if name == "value" || name == "test" {
		if g.operators--; g.operators < 0 {
			choices = choices[:4]
		}
	}
	return g.expand(choices[g.IntN(len(choices))])
}

func (g *generator) escape() string {
	switch {
	case g.throws && g.IntN(2) == 0:
		return g.choose("fault")
	case g.stuck:
		return ""
	case len(g.loops) > 0 && g.IntN(2) == 0:
		return "leave"
	}
	return g.choose("leaf") + strings.Repeat(" unloop", len(g.loops)) + " exit"
}

func (g *generator) body(name string) string {
	outer := *g
	if g.rounds++; name == "inner" {
		g.stuck = true
	} else {
		g.loops = append(g.loops, name == "counted")
	}
	text := g.expand(strings.Repeat("<action> ", 1+g.IntN(2)))
	g.loops, g.rounds, g.stuck = outer.loops, outer.rounds, outer.stuck
	return text
}

// definition returns a word ( x y -- n ). The step of a +LOOP must not change, so y is only read.
func (g *generator) definition(name string, actions int) string {
	g.actions = actions
	pointers := "x 1 and if first else second then  y 2 and if shared else first cell+ then {: p q :} 0 {: w^ t :}"
	body := strings.ReplaceAll(g.expand("<action> <loop> <action>"), "to y", "to c")
	return fmt.Sprintf(": %s {: x y | a b c :} %s\n  %s\n  a 3 * b + 5 * c + t @ xor x + ;\n", name, pointers, body)
}

func randomProgram(seed uint64) string {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), throws: seed%2 == 1}
	text := randomState
	for ; g.words < leaves; g.words++ {
		g.rounds = 1 + g.words%2
		text += g.definition("leaf"+strconv.Itoa(g.words), 1)
	}
	for i := range 24 {
		g.rounds = 0
		call := "w" + strconv.Itoa(i)
		text += g.definition(call, 1+g.IntN(6))
		if g.throws {
			call = "['] " + call + " catch ?dup if nip nip then"
		}
		text += fmt.Sprintf(": t%d ( x y -- n ) %s state + ;\n", i, call)
	}
	return text
}

func TestRandomPrograms(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			t.Parallel()
			text := randomProgram(seed)
			defer func() {
				if t.Failed() {
					t.Log(text)
				}
			}()
			agree(t, text)
		})
	}
}
