package diag

import (
	"fmt"
	"strings"
	"unicode"
)

// typeset has what word processors and web pages make of ASCII punctuation.
var typeset = map[rune]string{'“': `"`, '”': `"`, '„': `"`, '‘': "'", '’': "'", '–': "-", '—': "-", '−': "-", '‑': "-"}

// Lookalike returns a hint if a name is not what it seems on the screen, or else "".
func Lookalike(name string) string {
	for i, r := range name {
		if strings.HasPrefix(name[i:], "\xa0") { // Latin-1
			r = '\u00a0'
		}
		switch {
		case unicode.IsSpace(r):
			return fmt.Sprintf("the blank in it is %U, a non-breaking or typeset space, which does not separate words: use a plain space", r)
		case unicode.Is(unicode.Cf, r):
			return fmt.Sprintf("it holds the invisible character %U: type it again", r)
		case typeset[r] != "":
			return fmt.Sprintf("it holds the typeset %c (%[1]U): did you mean `%s`?", r, typeset[r])
		}
	}
	return ""
}
