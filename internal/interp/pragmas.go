package interp

import "forthc/ir"

// pragmas are the words with which the library tells the compiler about itself.
// All but the first three apply to the newest definition.
func pragmas() []hook {
	return []hook{
		// The names that follow are hidden from programs, or no longer.
		{"internal", "-", private, func(in *Interp) { in.internal = true }},
		{"external", "-", private, func(in *Interp) { in.internal = false }},
		// Like a colon, it starts the code that the executable has for a word that is already defined.
		{":runtime", "-", private, (*Interp).runtimeSide},

		{"noinline", "-", private, func(in *Interp) { in.latestXT.word.NoInline = true }},
		// It works on the return stack of the word that uses it, so its code is copied there.
		{"macro", "-", private, func(in *Interp) { in.latestXT.word.Macro, in.latestXT.CompileOnly = true, true }},
		// ( in out -- ) It has this effect, whatever the tokens that it executes may seem to do.
		{"promised", "xx-", private, func(in *Interp) {
			in.latestXT.word.Promised = &ir.Effect{Out: int(in.pop()), In: int(in.pop())}
		}},
		// Its data describes the running process, so the build can neither read nor write it.
		{"volatile", "-", private, func(in *Interp) { in.volatile = append(in.volatile, in.latestXT.object) }},
		// Its address is never handed to the program.
		{"confined", "-", private, func(in *Interp) { in.latestXT.object.Confined = true }},
	}
}

func (in *Interp) runtimeSide() {
	w := in.needEntry().target().word
	w.Pos, w.Promised, w.Locals, w.Comment = in.pos, nil, nil, ""
	in.latestXT = &Entry{Library: true, word: w}
	in.begin(in.latestXT)
}
