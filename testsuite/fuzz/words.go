package fuzz

import (
	"fmt"
	"strings"
)

const (
	maxWords = 4

	// maxCost bounds the steps that one call of a word runs, recursion apart.
	maxCost = 600
)

// globals are the data of a program, each with the code that sets it up and the
// code that observes it. A program declares only those that it names.
var globals = []struct{ name, declare, reset, observe string }{
	{"~pointer", "variable ~pointer", "~v1 ~pointer !", ""},
	{"~v0", "variable ~v0", "3 ~v0 !", "~v0 @ mix"},
	{"~v1", "variable ~v1", "-5 ~v1 !", "~v1 @ mix"},
	{"~v2", "variable ~v2", "0 ~v2 !", "~v2 @ mix"},
	{"~value", "0 value ~value", "11 to ~value", "~value mix"},
	{"~float", "fvariable ~float", "1.5e ~float f!", "~float f@ fmix"},
	{"~buffer", "create ~buffer 160 allot", "160 0 do i 37 * ~buffer i + c! loop", "~buffer 160 mix-bytes"},
	{"~array", "8 array ~array", "0 ~array 8 cells 1 fill", "0 ~array 8 cells mix-bytes"},
	{"~table", "create ~table 2 , -3 , 5 , 0 , 11 , -1 , 4096 , 19 ,", "", ""},
	{"~token", "' 1- value ~token", "['] 1- to ~token", "5 ~token execute mix"},
	{"~tokens", "create ~tokens ' abs , ' 2/ , ' 0= , ' cells ,", "['] abs ['] 2/ ~tokens 2!", "5 ~tokens perform mix"},
	{"~add", "12345 adder ~add", "", ""},
	{"~count", "counter ~count", "0 ~count negate ~count drop", "0 ~count mix"},
	{"~hook", "defer ~hook", "['] 2* is ~hook", ""},
}

// word is what the callers of a definition know about it.
type word struct {
	name     string
	in, out  shape
	cost     int
	mayThrow bool
}

// definition is the state of the word that is being written.
type definition struct {
	*writer
	word
	callees []*word // by position in the program; nil where a word was omitted

	depth   shape   // the word's own items on the stacks
	returns []frame // what it has on the return stack
	repeats int     // how often the current step can run in one call
	nesting int

	mayRecurse bool
	scope
}

// writeWords writes a few definitions, and an entry that calls each and prints a hash of what it saw.
func writeWords(w *writer) text {
	words := make([]*word, w.between(1, maxWords))
	for i := range words {
		w.step(func() { words[i] = writeDefinition(w, fmt.Sprintf("~w%d", i), words[:i]) })
	}
	w.put(": ~calls")
	for _, callee := range words {
		w.apart(w.Uint64(), func() { writeCalls(w, callee) })
	}
	w.put(";\n")

	body := w.text.String()
	var declare, reset, observe string
	for _, g := range globals {
		if strings.Contains(body+reset, g.name) {
			declare += g.declare + "\n"
			reset += g.reset + " "
			observe += g.observe + " "
		}
	}
	run := fmt.Sprintf(": ~run start %s\n  .\" ~ \" ~calls %s finish ;\n", reset, observe)
	return text{source: w.named(declare + body + run), entry: w.named("~run"), steps: w.steps}
}

func writeCalls(w *writer, callee *word) {
	if callee == nil {
		return
	}
	for range 3 {
		w.step(func() {
			d := &definition{writer: w}
			d.put("\n  4 fuel !")
			if callee.mayThrow {
				d.catch(callee)
			} else {
				d.apply(callee.in, callee.out, callee.name)
			}
			d.put("%s%s", strings.Repeat(". ", d.depth.cells), strings.Repeat("fmix ", d.depth.floats))
		})
	}
}

func writeDefinition(w *writer, name string, callees []*word) *word {
	d := &definition{writer: w, callees: callees, repeats: 1}
	d.word = word{name: name, in: w.signature(), out: w.signature()}
	d.depth = d.in
	after := ""
	switch w.IntN(10) {
	case 0:
		d.put(": make-%s create , does> %s", name, d.oneOf("@", "@", "cell+ cell - @ 1+"))
		d.depth.cells++
		after = fmt.Sprintf("%d make-%s %s", d.number(), name, name)
	case 1:
		d.put("defer %s :noname", name)
		after = "is " + name
	case 2:
		d.descent()
		return &d.word
	default:
		d.put(": %s", name)
		d.mayRecurse = true
		d.openingLocals()
	}
	d.block(w.between(2, 12), d.exitShape())
	d.put("%s %s\n", d.closer(), after)
	return &d.word
}

// signature is now and then too large for the argument registers.
func (d dice) signature() shape {
	if d.oneIn(12) {
		return shape{d.IntN(13), d.IntN(11)}
	}
	return shape{d.IntN(4), d.IntN(3) * d.IntN(2)}
}

// block writes n steps and brings the stacks to the given shape. Its locals end with it.
func (d *definition) block(n int, end shape) {
	locals := len(d.locals)
	d.nesting++
	for range n {
		d.step(d.statement)
	}
	d.settle(end)
	d.nesting--
	d.locals = d.locals[:locals]
}

// inner writes a short nested block.
func (d *definition) inner(end shape) { d.block(d.IntN(6), end) }

func (d *definition) statement() {
	d.cost += d.repeats
	d.put("\n%s", strings.Repeat("  ", d.nesting)[1:])
	locals, control := 1, 1
	if d.program.Kind == Locals {
		locals, control = 6, 2
	}
	if d.nesting > 3 || d.cost > maxCost {
		control = 0
	}
	d.choose("statement", []weighted{
		{40, d.operate},
		{8, d.pushCell},
		{1, d.pushFloat},
		{6, d.call},
		{3, d.escape},
		{3 * locals, d.declareLocals},
		{7 * locals, d.useLocal},
		{14 * control, d.control},
	})
}

// need pushes operands until the stacks hold at least the given items.
func (d *definition) need(s shape) {
	d.apart(d.Uint64(), func() {
		for d.depth.cells < s.cells {
			d.pushCell()
		}
		for d.depth.floats < s.floats {
			d.pushFloat()
		}
	})
}

// settle brings the stacks to exactly the given shape, without losing sight of any item.
func (d *definition) settle(s shape) {
	d.need(s)
	d.apart(d.Uint64(), func() {
		for ; d.depth.cells > s.cells; d.depth.cells-- {
			if d.depth.cells == 1 {
				d.put("mix")
			} else {
				d.put("%s", d.oneOf("+", "-", "xor", "mix"))
			}
		}
		for ; d.depth.floats > s.floats; d.depth.floats-- {
			d.put("fmix")
		}
	})
}

func (d *definition) pushCell() {
	choices := []string{fmt.Sprint(d.number()), fmt.Sprint(d.number(), " opaque"), "hash @"}
	if d.depth.cells > 0 {
		choices = append(choices, "dup", fmt.Sprint(d.IntN(d.depth.cells), " pick"))
	}
	if local := d.someLocal("w:"); local != "" {
		choices = append(choices, local, local)
	}
	choices = append(choices, d.returnStackReads()...)
	d.put("%s", d.oneOf(choices...))
	d.depth.cells++
}

func (d *definition) pushFloat() {
	choices := []string{d.float(), fmt.Sprint(d.between(-999, 999), " opaque s>d d>f")}
	if local := d.someLocal("f:"); local != "" {
		choices = append(choices, local)
	}
	d.put("%s", d.oneOf(choices...))
	d.depth.floats++
}

func (d *definition) call() {
	n := d.IntN(maxWords * 12)
	if len(d.callees) == 0 {
		return
	}
	callee := d.callees[n%len(d.callees)]
	if callee == nil || callee.cost*d.repeats > maxCost {
		return
	}
	d.cost += callee.cost * d.repeats
	if d.oneIn(5) || callee.mayThrow && d.oneIn(2) {
		d.catch(callee)
		return
	}
	d.mayThrow = d.mayThrow || callee.mayThrow
	form := d.phrase("%s", "%s", "%s", "%s", "['] %s execute", "['] %s opaque execute")
	d.apply(callee.in, callee.out, fmt.Sprintf(form, callee.name))
}

// catch drops the arguments after a THROW, which leaves their values undefined.
func (d *definition) catch(callee *word) {
	d.apply(callee.in, callee.out, "['] "+callee.name+" catch ?dup if mix")
	end := d.depth
	d.put("%s%s", strings.Repeat("drop ", callee.in.cells), strings.Repeat("fdrop ", callee.in.floats))
	d.depth = end.minus(callee.out)
	d.settle(end)
	d.put("then")
}
