package fuzz

import (
	"strings"
)

// operation is a family of phrases with one stack effect. Phrases are parted by
// commas, and may hold placeholders:
//
//	#x  any cell      #d  a divisor     #s  a shift count   #n  0 to 7
//	#r  a float       #a  the address of a cell, pushed with no operand
//	#b  an address in the buffer        #c  a comparison
//	#i  an index, a local or a variable  #v  an expression with a narrow range
//	#m  a load or a store near the others  #f  a comparison of floats
//	#k  a token of ( x -- x ), as a literal    #t  the same, by any way
type operation struct {
	weight   int
	in, out  shape
	portable string
	modern   string // phrases that Gforth 0.7.3 lacks, or leaves to its C library
}

var operations = []operation{
	{3, shape{1, 0}, shape{2, 0}, "dup, dup 1+, s>d, #d /mod, #x m*, #x um*, dup #x #c", ""},
	{3, shape{2, 0}, shape{3, 0}, "over, tuck, 2dup #c, 2dup +, 1 pick", ""},
	{4, shape{2, 0}, shape{2, 0}, "swap, divisor /mod, m*, um*, dnegate, dabs, d2*, d2/, #x m+, " +
		"over +, tuck -, 2dup > if swap then, 1 roll", "#s dlshift, #s drshift"},
	{3, shape{3, 0}, shape{3, 0}, "rot, -rot, 2 roll, >r swap r>, 1 and roll #x, rot 1+ -rot", ""},
	{2, shape{4, 0}, shape{4, 0}, "2swap, 3 roll, 2>r swap 2r>, 2over d+", ""},
	{1, shape{4, 0}, shape{6, 0}, "2over, 2dup, 3 pick 3 pick, 2>r 2r@ 2r>", ""},
	{1, shape{6, 0}, shape{6, 0}, "2rot, 5 roll, 3 and pick, 3 and roll #x", ""},
	{8, shape{1, 0}, shape{1, 0}, "negate, invert, abs, 1+, 1-, 2*, 2/, cells, cell+, 0=, 0<, 0>, 0<>, " +
		"#x +, #x -, #x *, #x and, #x or, #x xor, #x swap -, #x min, #x max, #x #c, #x #x within, " +
		"#s lshift, #s rshift, #s rshift #x and, #s lshift #s rshift, 255 and, opaque, ~add, ~count", "#s arshift"},
	{4, shape{1, 0}, shape{1, 0}, "#d /, #d mod, 1023 and #d /, 0 max #d mod, 1 rshift #d /, abs #d mod, " +
		"0 #d um/mod +, s>d #d fm/mod xor, s>d #d sm/rem -, 65535 and #n 3 */, #x swap divisor mod", ""},
	{2, shape{1, 0}, shape{1, 0}, "?dup if 1+ else #x then, 3 and ?dup 0= if #x then, dup 3 and spread gather, " +
		"depth >r 3 and ?dup depth r> - 0 ?do + loop, ~hook, ['] negate execute, " +
		"7 and 0 swap begin ?dup while tuck + swap 1- repeat", "dup 3 and spread 1+ n>r nr> 1- gather"},
	{2, shape{1, 0}, shape{1, 0}, "halve? if 1+ else #x then, halve? 0= if #x then, 255 and 1 or 8 * 0 swap begin halve? while swap 1+ swap repeat, " +
		"dup 1 and dup >r if #x then r> if - then, #x swap 1 and if #x 2 else 1 then 1- 0 ?do + loop", ""},
	{5, shape{1, 0}, shape{1, 0}, "#i +, #i *, #i #x * +, #i #d / xor, #i #d mod +, #i #x #c and, #i #i #c +, #i #i * -, #i abs #d mod +, " +
		"dup #x #c if #d / then, dup #x #c if dup #x #c xor then, dup #x #x within if #d mod then, " +
		"#i #x #c if #x + then, dup 0< if negate then, #x max #x min, #i #s lshift #x #c xor", ""},
	{3, shape{1, 0}, shape{1, 0}, "#t execute, #t execute, #t twice, #t catch +, ~tokens perform, ~hook, #t #k >r execute r> execute", ""},
	{1, shape{}, shape{}, "#t is ~hook, #t to ~token, #t ~tokens #i 3 and cells + !, #t ['] ~hook defer!, #k #k ~tokens 2!, " +
		"~tokens cell+ ~tokens 2 cells move, #k ~tokens cell+ opaque !", ""},
	{9, shape{2, 0}, shape{1, 0}, "+, +, -, -, *, and, or, xor, xor, min, max, #c, #c, nip, #s lshift +, #s rshift xor, " +
		"invert and, cells +, 63 and lshift, 63 and rshift, 127 and 1+ /, 127 and 1+ mod, divisor /, divisor mod, d0=, d0<, #c 1 and, " +
		"2dup #c if drop else nip then, #x #c swap #x #c and, #x #c swap #x #c or, " +
		"over 7 and cells operators + @ execute", "63 and arshift, umin, umax"},
	{2, shape{2, 0}, shape{1, 0}, "", "over 63 and /, over 63 and mod, 3 and if ~v1 else 0 then @ +, " + // these may throw
		"7 and 0 ?do dup ~v2 +! i #n - / loop, 7 and 0 ?do i ~v2 +! i #n <> ~v1 and @ + loop, " +
		"7 and 0 ?do dup to ~value i #n = 3 and throw 1+ loop, 1 ~v2 ! 1 and 0= ~v1 and @ + 2 ~v2 !"},
	{6, shape{}, shape{1, 0}, "#v, #v #v #c, #v #n 3 - #c, #v #d /, #v #d mod, #v #i 7 and 1+ /, #v #v divisor mod, " +
		"#v #v #c if #v else #v then", ""},
	{4, shape{1, 0}, shape{1, 0}, "#m #m #m, #m #m #m #m #m #m, dup 1 and if #m else #m #m then #m, 3 0 do #m #m #m loop", ""},
	{2, shape{}, shape{1, 0}, "#r opaque-float #r #f, #r 0e opaque-float 0e f/ #f, #r #r opaque-float #f if #x else #x then, " +
		"#r opaque-float #r #f #r opaque-float #r #f and, #i 0< #r opaque-float #r #f or if 1 else 2 then", ""},
	{2, shape{3, 0}, shape{1, 0}, "* +, * -, within, if drop else nip then, #c and, " +
		"1 or tuck 1- and swap um/mod +", ""},
	{2, shape{4, 0}, shape{2, 0}, "d+, d-, dmax, dmin, 2swap 2drop, drop 7 and 3 * #n 25 + m*/", ""},
	{1, shape{4, 0}, shape{1, 0}, "d<, d=, du<, d>, d<>, #c -rot #c and, #c -rot #c or", ""},

	{6, shape{}, shape{1, 0}, "#a @, #a @, #a c@, #b c@, ~value, #b 2@ -, #b #n #b #n compare, ~table #n cells + @", "#b w@, #b l@"},
	{6, shape{1, 0}, shape{}, "#a !, #a !, #a +!, #a c!, #b c!, to ~value, mix, mix, drop, #b #n rot fill, " +
		"1 and if ~v0 else ~v1 then ~pointer !, 1 and if ['] 1+ else ['] invert then is ~hook", "#b w!, #b l!, +to ~value"},
	{2, shape{1, 0}, shape{1, 0}, "127 and ~buffer + c@, 15 and cells ~buffer + @, ~array @, 7 and cells ~table + @", ""},
	{3, shape{2, 0}, shape{1, 0}, "15 and cells ~buffer swap bounds ?do 3 * i @ + cell +loop, " +
		"31 and #b swap bounds ?do i c@ + dup i c! loop, 15 and 0 ?do ~buffer i cells + @ ~buffer i 1+ cells + +! loop, " +
		"15 and 0 ?do i #a +! #a @ xor loop, 15 and 0 ?do #b i + c@ #b i + c! loop, " +
		"63 and 0 ?do ~buffer #n + i + c@ #x xor ~buffer #n + i + c! loop, " +
		"63 and 0 ?do ~buffer #n + i + c@ #n #c - loop, 15 and 0 ?do ~buffer i cells + @ + loop, " +
		"3 and 0 ?do 4 0 do ~buffer j 4 * i + cells + @ + loop loop, " +
		"15 and ~buffer swap begin dup while >r tuck c@ + swap 3 + r> 1- repeat 2drop, " +
		"15 and 0 swap do ~buffer i cells + @ 2dup #c if swap then drop -1 +loop, " +
		"31 and #x + dup 11 + swap do i #d mod + i #x #c - loop", ""},
	{2, shape{2, 0}, shape{}, "127 and ~buffer + !, 15 and cells ~buffer + +!, ~array !, #b 2!", ""},
	{1, shape{}, shape{}, "#b #b #n move, #b #b #n 4 * move, #b #b #n cmove, #b #b #n cmove>, #b #n erase", ""},

	{3, shape{0, 2}, shape{0, 1}, "f+, f-, f*, f/, fmin, fmax, fnip, fswap f-, fover f* f+", "f**, fatan2"},
	{2, shape{0, 1}, shape{0, 1}, "fnegate, fabs, fabs fsqrt, floor, fround, #r f+, #r f*, #r f/, f2*, " +
		"spare sf! spare sf@", "ftrunc, fsin, fcos, fexp, fabs fln, fatan"},
	{1, shape{0, 1}, shape{0, 2}, "fdup, #r, ~float f@", ""},
	{1, shape{0, 3}, shape{0, 3}, "frot, fswap, fover f+, 2 fpick f*, ftuck f-", "f>r fswap fr>"},
	{1, shape{0, 1}, shape{}, "fmix, ~float f!, bounded #a f!", ""},
	{1, shape{0, 2}, shape{1, 0}, "f<, f>, f=, f<>, f<=, f>=, f< 0=, f>= invert", ""},
	{1, shape{0, 1}, shape{1, 0}, "f0<, f0=, float>cell, bounded f>d drop", "bounded f>s"},
	{1, shape{1, 0}, shape{0, 1}, "s>d d>f, 255 and 0 d>f, #x d>f", "s>f, #a ! #a f@"},
	{1, shape{1, 2}, shape{0, 1}, "0< if fswap then fdrop, 1 and fpick f+ f*", ""},
}

// operate writes one operation from the table.
func (d *definition) operate() {
	choices := make([]weighted, len(operations))
	for i, op := range operations {
		choices[i] = weighted{op.weight, func() { d.operateAs(op) }}
	}
	d.choose("operation", choices)
}

func (d *definition) operateAs(op operation) {
	phrases := op.portable
	if !d.program.Portable {
		phrases += "," + op.modern
	}
	list := strings.FieldsFunc(phrases, func(r rune) bool { return r == ',' })
	if len(list) == 0 {
		return
	}
	d.mayThrow = d.mayThrow || op.portable == ""
	d.apply(op.in, op.out, d.phrase(list...))
}

// apply writes a phrase that has the given effect, after any operands that it lacks.
func (d *definition) apply(in, out shape, phrase string) {
	d.need(in)
	d.put("%s", d.expandAll(phrase))
	d.depth = d.depth.minus(in).plus(out)
}
