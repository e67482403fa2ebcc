package ir

// Part says how a Program meets the others in its executable. Package partition makes such programs.
// They share memory and the stacks, and each is analyzed and optimized by itself.
type Part struct {
	Kind    PartKind
	Exports []*Word // other parts call these, with all items in memory, as they do the Entry

	// Lends says that a token which works on its caller's return stack may be executed, though none of the Tokens is one.
	Lends bool
}

// PartKind is the role of a Part.
type PartKind uint8

// The kinds of part.
const (
	Whole   PartKind = iota // there is no other
	General                 // it starts the process, and has the interpreter and a copy of each word that has a token
	First                   // it is specialized, and nothing has run before it
	Later                   // it is specialized, and may execute tokens that earlier code has left, which only the general part has
)

// IsSpecialized reports whether the part has its own copies of words, for one stretch of start-up code.
func (k PartKind) IsSpecialized() bool { return k >= First }

// Import is what a word with no code stands for: the Entry or an export of another part.
type Import struct {
	Word     *Word
	NoReturn bool
}
