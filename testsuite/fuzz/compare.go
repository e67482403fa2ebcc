package fuzz

import (
	"fmt"
	"strings"

	"forthc/testsuite/engine"
)

// Outcome is what one engine made of a batch.
type Outcome struct {
	Engine *engine.Engine
	Output string
	Err    error // the build failed, or the program did not end normally
}

// Fault is a batch on which an engine fails, or differs from most of the others.
type Fault struct {
	Batch     Batch
	Got, Want Outcome // Want has no engine if Got is an error
}

// Compare runs the batch on each engine that can take it. It returns nil if all agree.
func Compare(b Batch, engines []*engine.Engine) *Fault {
	var outcomes []Outcome
	source := b.Source()
	votes := map[string]int{}
	for _, e := range engines {
		if !b.suits(e) {
			continue
		}
		output, err := e.Run(source)
		outcome := Outcome{e, output, err}
		if err != nil {
			return &Fault{Batch: b, Got: outcome}
		}
		outcomes = append(outcomes, outcome)
		votes[output]++
	}
	var want Outcome
	for i, o := range outcomes {
		if i == 0 || votes[o.Output] > votes[want.Output] {
			want = o
		}
	}
	for _, o := range outcomes {
		if o.Output != want.Output {
			return &Fault{Batch: b, Got: o, Want: want}
		}
	}
	return nil
}

// String gives the error, or the first line that differs.
func (f *Fault) String() string {
	if f.Got.Err != nil {
		return fmt.Sprintf("%v: %s: %v", f.Batch, f.Got.Engine.Name, f.Got.Err)
	}
	got, want := strings.Split(f.Got.Output, "\n"), strings.Split(f.Want.Output, "\n")
	i := 0
	for i < min(len(got), len(want))-1 && got[i] == want[i] {
		i++
	}
	return fmt.Sprintf("%v:\n%-12s%s\n%-12s%s", f.Batch, f.Got.Engine.Name, got[i], f.Want.Engine.Name, want[i])
}
