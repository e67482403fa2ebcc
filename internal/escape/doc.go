// Package escape is the escape analysis: it says which objects an address can reach.
//
// Every address has an origin, which is the object that it was made from. Adding a number keeps the
// origin, and so does aligning. An object escapes when its address is used as a number, or goes
// where it is not followed. An access through a followed address touches only its origin, if that has
// not escaped or the offset is a constant inside it. Any other access may touch any escaped object.
//
// That rests on one assumption, which nothing checks: an index that is computed at run time
// does not carry an address out of an object that has not escaped, or into one.
//
//	rule.go     what each operation does with an address
//	set.go      the objects that escape along with others: through memory, or by lying between them
//	origin.go   what is known of a value's origins
//	flow.go     the origins of a function's values
//	effects.go  what a function does to objects, and to those that it is given
//	module.go   the objects that escape in a whole program
//
// The evaluator, constant folding and the resolver of tokens apply the rule. The stager and the
// optimizer analyze functions. Those two, the resolver and the linker each close a Set.
//
// Like every Go package here, it is part of the compiler's insides and not a library.
package escape
