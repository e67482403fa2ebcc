package driver

import (
	"slices"

	"forthc/ir"
)

// lowered is the parts of a program.
type lowered struct {
	modules []*ir.Module // the specialized parts, and then the general one or the whole
	library *ir.Program  // it may be nil, and is lowered only if the cache lacks its code
}

// copiesIn returns what a part has for some words of the program.
func copiesIn(part *ir.Program, words []*ir.Word) (copies []*ir.Word) {
	switch kind := part.Part.Kind; {
	case kind == ir.Library:
		return nil
	case !kind.IsSpecialized():
		return words
	}
	for _, w := range words {
		if i, ok := slices.BinarySearchFunc(part.Words, w.ID, func(own *ir.Word, id int) int { return own.ID - id }); ok {
			copies = append(copies, part.Words[i])
		}
	}
	return copies
}

// allCopies returns what the modules have for some words of the program.
func allCopies(modules []*ir.Module, words []*ir.Word) (copies []*ir.Word) {
	for _, m := range modules {
		copies = append(copies, copiesIn(m.Program, words)...)
	}
	return copies
}
