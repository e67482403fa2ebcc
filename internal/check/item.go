package check

import (
	"regexp"
	"strings"
)

// span is a number of items that is known to lie between two bounds.
type span struct{ least, most int }

func (s span) plus(t span) span  { return span{s.least + t.least, s.most + t.most} }
func (s span) minus(t span) span { return span{s.least - t.most, s.most - t.least} }

// miss returns how far n lies above s, or below it if negative.
func (s span) miss(n int) int { return n - min(max(n, s.least), s.most) }

// What a name in a stack comment may stand for. The patterns match lower case.
var (
	// i*x, x1 ... xn, [addr], ?, colon-sys: any number of items
	openName = regexp.MustCompile(`^\w{1,2}\*[a-z"]|\.\.|…|^\?+$|^[\[{(]|^[^\[]*\]$|(^|-)sys\d*$|^(etc|x[nu]|args|items|varies)$`)
	// punctuation and small words show that a sentence has begun
	proseName = regexp.MustCompile(`^[^\pL\pN#$]+$|^;|[,.;:!]$|^(the|mod|since|into|as|by|of|is|if|or|and|with|that|which|for|on|nothing|none|empty|void)$`)
	// <name>, 'ccc': text that the word parses, or an item
	parsedName = regexp.MustCompile(`^<.*>|^'.+'$|"|^ccc$`)
	// d, ud1, dtime, and strings that go by one name: a cell or two
	pairName = regexp.MustCompile(`^[+-]?[uxs]?d|double|^(s|str|string|text|line|\w*name)[\d']*$|^\$|\$[\d']*$`)
	// z, z1*z2: a complex number, or a coordinate
	complexName = regexp.MustCompile(`(^|[^a-z])z($|[^a-z])`)
	controlName = regexp.MustCompile(`^(orig|dest)\d*$`) // an item of the control-flow stack has three cells
	floatName   = regexp.MustCompile(`^r[\d']*$`)
)

// side is what a comment says of the items before its "--", or of those after.
type side struct {
	count  span
	open   bool // it stands for any number of items, or has alternatives
	choice bool // a name such as "u|0" may be short for alternatives of different lengths
	floats bool // it has a name that the standard gives to floats
}

func (s *side) add(name string) {
	name = strings.ToLower(name)
	s.open = s.open || openName.MatchString(name) || proseName.MatchString(name)
	s.floats = s.floats || floatName.MatchString(name)
	choices := strings.FieldsFunc(name, func(r rune) bool { return r == '|' || r == '/' })
	s.choice = s.choice || len(choices) > 1 && s.count.most > 0
	size := span{1, 1}
	for _, choice := range choices {
		if parsedName.MatchString(choice) || choice == "name" {
			size.least = 0
		}
		if pairName.MatchString(choice) || complexName.MatchString(choice) {
			size.most = max(size.most, 2)
		}
		if controlName.MatchString(choice) {
			size.most = 3
		}
	}
	s.count = s.count.plus(size)
}

// addTyped adds a local. Its specifier says how many items it takes.
func (s *side) addTyped(specifier string) {
	n := 1
	if specifier != "" && strings.ContainsAny(specifier[:1], "DZ") {
		n = 2
	}
	s.floats = s.floats || specifier != "" && strings.ContainsAny(specifier[:1], "FZ")
	s.count = s.count.plus(span{n, n})
}
