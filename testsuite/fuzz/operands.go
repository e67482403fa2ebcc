package fuzz

import (
	"fmt"
	"strings"
)

// expandAll fills in the placeholders that are listed at the type operation.
func (d *definition) expandAll(phrase string) string {
	tokens := strings.Fields(phrase)
	for i, token := range tokens {
		switch token {
		case "#a":
			tokens[i] = d.cellAddress()
		case "#b":
			tokens[i] = d.bufferAddress()
		case "#i":
			tokens[i] = d.operand()
		case "#v":
			tokens[i] = d.expandAll(d.narrow(2))
		case "#m":
			tokens[i] = d.access()
		case "#k":
			tokens[i] = "['] " + d.oneOf("1+", "invert", "2*", "negate", "~add", "~count", "opaque")
		case "#t":
			tokens[i] = d.expandAll(d.phrase(tokenSources...))
		default:
			tokens[i] = d.expand(token)
		}
	}
	return strings.Join(tokens, " ")
}

// tokenSources are the ways that a token can take to where it is used.
var tokenSources = []string{"#k", "#k", "~token", "~tokens @", "~tokens #i 3 and cells + @", "['] ~hook defer@",
	"#k opaque", "#k hash @ + hash @ -", "#k >r r>", "hash @ 1 and if #k else ~token then", "#k #k hash @ 1 and pick nip nip",
	"~tokens 2@ drop", "#k 2 0 do drop #k loop", "#k dup 0<> and"}

// narrow returns a tree of operations on values whose bounds the optimizer can work out.
func (d *definition) narrow(depth int) string {
	switch choice := d.IntN(4); {
	case depth == 0 || choice == 0:
		return d.oneOf("#i #n and", "#i 15 and #n -", "#i #x #c", "#i #d mod", "#i #s rshift", "#i 61 rshift",
			"#i #x min #x max", "#i #x and", "#i 1 and #x +", "#x", "#i 0< #x and")
	case choice == 1:
		return d.narrow(depth-1) + " " + d.oneOf("negate", "invert", "abs", "2/", "1-", "#s lshift", "#s rshift", "#d /", "#d mod", "#x *")
	}
	return d.narrow(depth-1) + " " + d.narrow(depth-1) + " " + d.oneOf("+", "-", "*", "and", "or", "xor", "min", "max", "um* nip", "m* nip")
}

// access returns a phrase ( x -- x ) that reads or writes at one of a few places, which overlap in every way.
func (d *definition) access() string {
	address := d.phrase("~buffer", "~buffer", "~buffer opaque", "~buffer ~v2 @ 1 and +") + " " + d.oneOf("0", "1", "4", "7", "8", "8", "9", "15") + " + "
	uses := []string{"@ +", "c@ xor", "over swap ! 5 *", "over swap c! 1+", "over swap +!"}
	if !d.program.Portable {
		uses = append(uses, "w@ +", "l@ -", "over swap w! 3 *", "over swap l! invert")
	}
	return address + d.oneOf(uses...)
}

// operand pushes an index, a local or a variable.
func (d *definition) operand() string {
	if local := d.someLocal("w:"); local != "" && d.oneIn(2) {
		return local
	}
	return d.oneOf(append(d.returnStackReads(), "hash @", "~value", "~v2 @")...)
}

func (w *writer) expand(token string) string {
	switch token {
	case "#x":
		return fmt.Sprint(w.number())
	case "#d":
		return fmt.Sprint(w.divisor())
	case "#s":
		return fmt.Sprint(w.IntN(64) >> w.IntN(4))
	case "#n":
		return fmt.Sprint(w.IntN(8))
	case "#r":
		return w.float()
	case "#f":
		return w.oneOf("f=", "f<>", "f<", "f>", "f<=", "f>=")
	case "#c":
		return w.oneOf("=", "<>", "<", ">", "<=", ">=", "u<", "u>")
	}
	return token
}

// cellAddress favours a few cells, each of which can be reached in several ways.
func (d *definition) cellAddress() string {
	if d.indexed() && d.oneIn(2) {
		return d.oneOf("~buffer i cells +", "i cells ~buffer + cell+", "i ~array")
	}
	if local := d.someLocal("w^"); local != "" && d.oneIn(3) {
		return local
	}
	return d.expandAll(d.phrase("~v0", "~v0", "~v1", "~v2", "~v2", "~pointer @", "~buffer", "~buffer cell+",
		"1 ~array", "9 opaque ~array", "#b", "~v0 opaque", "hash @ 1 and if ~v0 else ~v2 then"))
}

// bufferAddress leaves at least 32 bytes after the address.
func (d *definition) bufferAddress() string {
	if d.indexed() && d.oneIn(2) {
		return d.oneOf("~buffer i +", "~buffer i 3 * + 1+", "~buffer 20 + i -")
	}
	return fmt.Sprintf("~buffer %d %s+", d.IntN(24), d.phrase("", "opaque "))
}
