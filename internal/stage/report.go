package stage

import (
	"strings"

	"forthc/internal/eval"
	"forthc/internal/graph"
	"forthc/internal/source"
)

// Remark says what the stager has done with a name in the source.
type Remark struct {
	Pos  source.Pos
	Text string
}

// report gathers the remarks of one attempt, each once.
type report struct {
	wanted  bool
	inPart  source.Pos // of the last word that was skipped in part
	remarks graph.Set[Remark]
}

func (r *report) add(pos source.Pos, text ...string) {
	if r.wanted {
		r.remarks.Add(Remark{Pos: pos, Text: strings.Join(text, "")})
	}
}

// whyStopped says what kept the build from running a word to its end.
func whyStopped(stop *eval.Stop) string {
	switch {
	case stop.Reason == eval.OutOfSteps:
		return "it runs long"
	case stop.Reason == eval.Thrown:
		return "it throws"
	case stop.Why == eval.Assumed:
		return "it reads memory that skipped code may have changed"
	}
	return "it needs " + stop.Text
}
