package fuzz

import "fmt"

// frame is a loop's parameters on the return stack, or one item.
type frame struct {
	loop  bool
	small bool  // the index stays within 0 to 15
	shape shape // the stacks at both ends of the loop's body
}

// maxTrips bounds the trips of any loop.
const maxTrips = 8

func (d *definition) control() {
	d.choose("control", []weighted{
		{8, d.conditional},
		{2, d.caseOf},
		{6, d.countedLoop},
		{3, d.indefiniteLoop},
		{2, d.holdOnReturnStack},
		{1, d.recurse},
		{1, d.crowd},
		{1, d.quotation},
	})
}

// condition writes a flag and the word that takes it.
func (d *definition) condition(taker string) {
	switch d.IntN(4) {
	case 0:
		d.apply(shape{2, 0}, shape{2, 0}, "2dup #c "+taker)
	case 1:
		d.apply(shape{1, 0}, shape{}, d.oneOf("1 and ", "#x #c ", "")+taker)
	case 2:
		d.apply(shape{1, 0}, shape{1, 0}, d.oneOf("dup #x #c ", "dup 0< ", "dup 2 and ", "dup 0= ")+taker)
	default:
		d.apply(shape{}, shape{}, d.oneOf("hash @ 1 and ", "hash @ 6 and 0= ", "#a @ #x #c ")+taker)
	}
}

// nearby returns a shape close to the present one.
func (d *definition) nearby() shape {
	return shape{max(0, d.depth.cells+d.between(-1, 1)), max(0, d.depth.floats-d.IntN(2))}
}

func (d *definition) conditional() {
	d.condition("if")
	start, end := d.depth, d.depth
	if d.oneIn(2) {
		end = d.nearby()
		d.inner(end)
		d.put("else")
		d.depth = start
	}
	d.inner(end)
	d.put("then")
}

func (d *definition) caseOf() {
	low := d.between(-2, 3)
	d.apply(shape{1, 0}, shape{}, fmt.Sprintf("7 and %d + case", low+d.between(-1, 1)))
	start, end := d.depth, d.nearby()
	for range d.between(1, 7) {
		d.step(func() {
			d.put("%d of", low+d.IntN(8))
			d.block(d.IntN(2), end)
			d.put("endof")
			d.depth = start
		})
	}
	d.depth.cells++
	d.inner(end)
	d.put("0 endcase")
}

// body writes the body of a loop, which leaves the stacks as it found them.
func (d *definition) body(end shape) {
	d.repeats *= maxTrips / 2
	d.inner(end)
	d.repeats /= maxTrips / 2
}

func (d *definition) within(f frame, write func()) {
	d.returns = append(d.returns, f)
	write()
	d.returns = d.returns[:len(d.returns)-1]
}

// countedLoops each take a cell. Those that are not small start anywhere, so that
// the index crosses the signed and unsigned boundaries.
var countedLoops = []struct {
	open, close string
	small       bool
}{
	{"mix #n 1+ 0 do", "loop", true},
	{"7 and 0 ?do", "loop", true},
	{"7 and 3 + 2 do", "loop", true},
	{"7 and 1+ 0 do", "#n 1+ +loop", true},
	{"7 and 0 swap do", "-1 +loop", true},
	{"7 and 8 swap ?do", "2 +loop", true},
	{"dup #n + swap ?do", "loop", false},
	{"mix #x dup #n 1+ + swap do", "loop", false},
	{"dup #n 1+ + swap do", "hash @ 3 and 1+ +loop", false},
	{"dup #n - swap do", "#n invert +loop", false},
	{"dup #n - swap do", "-2 opaque +loop", false},
	{"#x do", "4611686018427387904 +loop", false},
	{"#x do", "-4611686018427387905 +loop", false},
	{"7 and #n +do", "loop", true},
	{"7 and #n u+do", "2 +loop", true},
	{"7 and 7 -do", "#n 1+ -loop", true},
	{"drop 8 0 do", "loop", true},
	{"15 and 0 ?do", "loop", true},
	{"dup #n - swap do", "hash @ 1 and if -3 else -1 then +loop", false},
	{"7 and #x + dup 9 + swap do", "3 +loop", false},
}

func (d *definition) countedLoop() {
	loop := countedLoops[d.draw(len(countedLoops), func(i int) int { return d.taste(countedLoops[i].open) })]
	d.apply(shape{1, 0}, shape{}, loop.open)
	d.within(frame{loop: true, small: loop.small, shape: d.depth}, func() { d.body(d.depth) })
	d.apply(shape{}, shape{}, loop.close)
}

// indefiniteLoop keeps its count on top of the stack between trips, and on the return stack during them.
func (d *definition) indefiniteLoop() {
	d.apply(shape{1, 0}, shape{}, "7 and begin")
	start := d.depth
	body := func() { d.within(frame{}, func() { d.body(start) }) }
	switch d.IntN(3) {
	case 0:
		d.put(">r")
		body()
		d.put("r> 1- dup 0< until drop")
	case 1:
		d.put("dup while >r")
		body()
		d.put("r> 1- repeat drop")
	default:
		d.put("dup while >r")
		body()
		d.put("r> 1- hash @ 3 and while repeat mix else drop then")
	}
}

func (d *definition) holdOnReturnStack() {
	d.apply(shape{1, 0}, shape{}, d.oneOf(">r", ">r", "put-aside"))
	d.within(frame{}, func() { d.inner(d.nearby()) })
	d.apply(shape{}, shape{1, 0}, d.oneOf("r>", "r>", "take-back"))
}

func (d *definition) returnStackReads() []string {
	n := len(d.returns)
	switch {
	case n == 0:
		return nil
	case !d.returns[n-1].loop:
		return []string{"r@", "r@"}
	case n > 1 && d.returns[n-2].loop:
		return []string{"i", "i", "j", "j"}
	}
	return []string{"i", "i", "i"}
}

// indexed reports whether I is at hand and small enough to index the buffer.
func (d *definition) indexed() bool {
	return len(d.returns) > 0 && d.returns[len(d.returns)-1].small
}

func (d *definition) recurse() {
	if !d.mayRecurse {
		return
	}
	start := d.depth
	d.put("refuel? if")
	d.apply(d.in, d.out, "recurse")
	if d.oneIn(2) && len(d.returns) == 0 {
		d.settle(d.exitShape())
		d.put("exit")
		d.depth = start
	}
	d.settle(start)
	d.put("then")
}

// descent writes a whole word that recurses on a count, in one of the shapes that can become a loop.
func (d *definition) descent() {
	d.in, d.out, d.depth, d.repeats = shape{2, 0}, shape{1, 0}, shape{1, 0}, 2*maxTrips
	d.put(": %s-down dup %d < if drop", d.name, d.between(1, 2))
	d.block(d.IntN(2), d.out)
	d.put("exit then >r")
	d.within(frame{}, func() { d.block(d.IntN(3), d.out) })
	d.put(d.oneOf("r> 1- recurse%.0s", "r@ 1- recurse r> %s", "dup r> 1- recurse %s", "dup r@ 1- recurse swap r> 2 - recurse %s"),
		d.oneOf("+", "*", "-", "xor", "and", "max", "+ 1+"))
	d.put(";\n: %s 7 and %[1]s-down ;\n", d.name)
}

// crowd keeps more values alive across a block than there are registers.
func (d *definition) crowd() {
	start := d.depth
	if start.cells > 20 || start.floats > 20 {
		return
	}
	floats := d.oneIn(3)
	for range d.between(20, 40) {
		d.step(func() {
			if floats {
				d.apply(shape{}, shape{0, 1}, "hash @ 255 and 0 d>f #r f*")
			} else {
				d.apply(shape{}, shape{1, 0}, "#a @ #x "+d.oneOf("*", "+", "xor"))
			}
		})
	}
	d.inner(start)
}

func (d *definition) quotation() {
	if d.program.Portable || d.slotForm {
		return
	}
	q := &definition{writer: d.writer, callees: d.callees, repeats: d.repeats, nesting: d.nesting}
	q.word = word{in: d.signature(), out: d.signature()}
	d.need(q.in)
	d.put("[:")
	q.depth = q.in
	q.inner(q.out)
	d.apply(q.in, q.out, ";] execute")
	d.cost += q.cost
	d.mayThrow = d.mayThrow || q.mayThrow
}

// escape may leave the innermost loop, the word, or all up to a CATCH.
func (d *definition) escape() {
	n := len(d.returns)
	switch choice := d.IntN(8); {
	case choice == 0:
		d.mayThrow = true
		d.apply(shape{1, 0}, shape{1, 0}, d.oneOf("dup 3 and 0= if #n 1+ throw then", "dup 5 and 5 = 9 and throw"))
	case choice == 1 && n == 0 && d.declared == 0 && d.depth == d.out:
		d.put("hash @ 1 and ?return")
	case choice < 3 && n == 1 && d.returns[0].loop && d.declared == 0 && d.depth == d.out:
		d.put("hash @ 3 and 0= ?return-from-loop")
	case choice < 6 && n > 0 && d.returns[n-1].loop:
		d.leaveBy(d.returns[n-1].shape, "leave")
	case choice > 3:
		unwind := ""
		for _, f := range d.returns {
			if f.loop {
				unwind = "unloop " + unwind
			} else {
				unwind = "r> mix " + unwind
			}
		}
		d.leaveBy(d.exitShape(), unwind+"exit")
	}
}

func (d *definition) leaveBy(end shape, phrase string) {
	d.condition("if")
	start := d.depth
	d.block(d.IntN(2), end)
	d.put("%s then", phrase)
	d.depth = start
}
