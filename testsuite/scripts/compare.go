package scripts

import (
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"

	"forthc/testsuite/engine"
)

// Tester compares one compiler with the references, and counts the scripts by how they fared.
type Tester struct {
	Engine func(flags ...string) *engine.Engine
	Strict bool // it is a fault if a script needs the interpreter, and has no phrase that should

	Agreed, Refused atomic.Int64
	Splits          atomic.Int64 // of batches that needed the interpreter
}

// Fault is a batch on which an engine fails, or differs from the reference.
type Fault struct {
	Batch     Batch
	Engine    *engine.Engine
	Got, Want string
	Err       error // the build failed, or the program did not end normally
}

var (
	// needsInterpreter matches what --no-interpreter says, of a last resort or of a failed check.
	needsInterpreter = regexp.MustCompile(`(?s)exit status 1\n.*(--no-interpreter|assum)`)
	clearError       = regexp.MustCompile(`(?s)exit status 1\n.*\.fs:\d+:\d+: error: `)
)

// Compare returns the faults of a batch.
//
// Several scripts that should need no interpreter are built with --no-interpreter, so that none can
// hand the others over unnoticed. If one tries to, or if the batch is wrong, its halves are compared apart.
func (t *Tester) Compare(b Batch) []*Fault {
	size := len(b.Scripts)
	f := t.firstFault(b)
	switch {
	case f == nil:
		t.Agreed.Add(int64(size))
		return nil
	case size == 1 && f.refusal():
		t.Refused.Add(1)
		return nil
	case size == 1:
		return []*Fault{f}
	}
	left, right := b, b
	left.Scripts, right.Scripts = b.Scripts[:size/2], b.Scripts[size/2:]
	faults := append(t.Compare(left), t.Compare(right)...)
	if f.declined() {
		t.Splits.Add(1)
	} else if faults == nil {
		return []*Fault{f}
	}
	return faults
}

func (t *Tester) firstFault(b Batch) *Fault {
	runs := b.runs()
	flags := []string{"-O2"}
	if p := runs[0].program(); !p.interprets && b.Scripts[len(b.Scripts)-1].Kind != Late && (len(b.Scripts) > 1 || t.Strict) {
		flags = append(flags, "--no-interpreter")
	}
	engines := []*engine.Engine{t.Engine(flags...)}
	if b.Unoptimized {
		engines = append(engines, t.Engine(append([]string{"-O0"}, flags[1:]...)...))
	}
	for _, run := range runs {
		want, err := run.expected()
		if err != nil {
			return &Fault{Batch: run, Engine: b.reference(), Got: want, Err: err}
		}
		for _, e := range engines {
			if f := check(run, e, want); f != nil {
				return f
			}
		}
	}
	return nil
}

// aborted follows the output of a program that ends with an uncaught THROW, where its input may make it.
const aborted = "\n(aborted)"

// outcome returns what the program prints on an engine.
func (p program) outcome(e *engine.Engine) (string, error) {
	if p.runsMain && (e == engine.Gforth || e == engine.Interpreter) { // they run no MAIN by themselves
		p.Calls = "main\n"
	}
	out, err := e.Run(p.Source)
	var exit *exec.ExitError
	if p.aborts && errors.As(err, &exit) && exit.ExitCode() == 1 &&
		!errors.Is(err, engine.ErrBuild) && !needsInterpreter.MatchString(err.Error()) {
		return strings.TrimRight(out, "\n") + aborted, nil // Gforth ends the line first
	}
	return out, err
}

// expected returns what the reference prints.
func (b Batch) expected() (string, error) { return b.program().outcome(b.reference()) }

func check(b Batch, e *engine.Engine, want string) *Fault {
	got, err := b.program().outcome(e)
	if err == nil && got == want {
		return nil
	}
	return &Fault{b, e, got, want, err}
}

// refusal reports whether the fault is only a build error that the compiler is allowed to give.
func (f *Fault) refusal() bool {
	return errors.Is(f.Err, engine.ErrBuild) && clearError.MatchString(f.Err.Error()) && f.Batch.program().refusable
}

// declined reports whether the fault is only that the interpreter was needed, and was forbidden.
func (f *Fault) declined() bool {
	return f.Err != nil && strings.Contains(f.Engine.Name, "--no-interpreter") &&
		needsInterpreter.MatchString(f.Err.Error()) && strings.HasPrefix(f.Want, f.Got)
}

// Case returns the fault as a test case.
func (f *Fault) Case() string { return f.Batch.program().asCase(f.Batch.String(), f.Want) }

func (f *Fault) String() string {
	result := fmt.Sprintf("prints %.400q", f.Got)
	if f.Err != nil {
		result += fmt.Sprintf(", and fails: %v", f.Err)
	}
	return fmt.Sprintf("%s%s %s\nfeatures: %s", f.Case(), f.Engine.Name, result, strings.Join(f.Batch.program().features, " "))
}
