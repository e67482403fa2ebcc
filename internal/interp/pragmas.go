package interp

import "forthc/ir"

// pragmas are the words with which the library tells the compiler about itself.
// All but the first three apply to the newest definition.
func pragmas(in *Interp) []hook {
	d, c := in.Dict, in.compiler
	return []hook{
		// The names that follow are hidden from programs, or no longer.
		{"internal", "-", private, func() { d.internal = true }},
		{"external", "-", private, func() { d.internal = false }},
		// Like a colon, it starts the code that the executable has for a word that is already defined.
		{":runtime", "-", private, func() { c.redefine(in.needEntry().target().word) }},

		{"noinline", "-", private, func() { d.latestXT.word.NoInline = true }},
		// It works on the return stack of the word that uses it, so its code is copied there.
		{"macro", "-", private, func() { d.latestXT.word.Macro, d.latestXT.CompileOnly = true, true }},
		// The tokens that it executes work on its caller's return stack.
		{"transparent", "-", private, func() { d.latestXT.word.Transparent = true }},
		// ( in out -- ) It has this effect, whatever the tokens that it executes may seem to do.
		{"promised", "xx-", private, func() {
			d.latestXT.word.Promised = &ir.Effect{Out: int(in.pop()), In: int(in.pop())}
		}},
		// Its data describes the running process, so the build can neither read nor write it.
		{"volatile", "-", private, func() { in.volatile = append(in.volatile, d.latestXT.object) }},
		// Its address is never handed to the program.
		{"confined", "-", private, func() { d.latestXT.object.Confined = true }},
	}
}
