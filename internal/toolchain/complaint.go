package toolchain

import (
	"regexp"
	"strconv"
	"strings"
)

// Complaint is one error of a tool. It has a place, a symbol or neither.
type Complaint struct {
	File   string // as a line marker in the listing gave it
	Line   int
	Symbol string // that nothing defines
	Text   string
}

var (
	placed    = regexp.MustCompile(`^(.+?):(\d+):(?:\d+:)? (?:Error|error|Fatal error): (.*)$`)
	unplaced  = regexp.MustCompile(`^[^ ]*: (?:Error|error|Fatal error): (.*)$`)
	undefined = regexp.MustCompile("undefined (?:reference to `(.+)'|symbol: (.+))|[Uu]ndefined temporary symbol (.+)")
)

// Complaints picks the errors out of what GNU's or LLVM's tools print.
func (f *Failure) Complaints() []Complaint {
	var all []Complaint
	for _, line := range strings.Split(f.Output, "\n") {
		if m := undefined.FindStringSubmatch(line); m != nil {
			symbol := m[1] + m[2] + m[3]
			all = append(all, Complaint{Symbol: symbol, Text: "undefined symbol " + symbol})
		} else if m := placed.FindStringSubmatch(line); m != nil {
			number, _ := strconv.Atoi(m[2])
			all = append(all, Complaint{File: m[1], Line: number, Text: m[3]})
		} else if m := unplaced.FindStringSubmatch(line); m != nil {
			all = append(all, Complaint{Text: m[1]})
		}
	}
	return all
}
