// Bench measures forthc against gcc -O2 and Gforth, all in one run under qemu.
//
// Each program is NAME.fs with a twin NAME.c, which NAME-locals.fs shares. They
// must all print the same. The report is Markdown; docs/performance.md has the
// method. Run it from the root of the project:
//
//	go run ./testsuite/bench [FLAG...] [NAME...]
package main

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

type options struct {
	forthc, programs, gforth, doc string
	quick, profile                bool
	names                         []string
}

func main() {
	var o options
	flag.StringVar(&o.forthc, "forthc", "", "the `compiler` to measure (default: build ./cmd/forthc)")
	flag.StringVar(&o.programs, "programs", "testsuite/bench/programs", "the `folder` of programs and their twins")
	flag.StringVar(&o.gforth, "gforth", "/", "the `root` under which Debian's gforth for arm64 is installed or unpacked")
	flag.StringVar(&o.doc, "doc", "", "also put the report in this Markdown `file`, with its chart beside it")
	flag.BoolVar(&o.quick, "quick", false, "only check outputs and count instructions, without Gforth")
	flag.BoolVar(&o.profile, "profile", false, "show the hot code of each program and of its twin")
	flag.Parse()
	o.names = flag.Args()
	if err := run(o, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(o options, out io.Writer) error {
	sources, err := findSources(o.programs, o.names)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "forthc-bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	l, err := newLab(scratch, o)
	if err != nil {
		return err
	}

	var text string
	if o.profile {
		text, err = l.profiles(sources)
	} else {
		text, err = l.report(sources, o)
	}
	if _, printErr := io.WriteString(out, text); err == nil {
		err = printErr
	}
	return err
}

func findSources(folder string, names []string) ([]string, error) {
	folder, err := filepath.Abs(folder) // Gforth would prefer its own file to a relative one
	if err != nil {
		return nil, err
	}
	var sources []string
	for _, name := range names {
		sources = append(sources, filepath.Join(folder, name+".fs"))
	}
	if len(names) == 0 {
		sources, err = filepath.Glob(filepath.Join(folder, "*.fs"))
	}
	if err == nil && len(sources) == 0 {
		err = fmt.Errorf("no .fs file in %s", folder)
	}
	return sources, err
}

const localsSuffix = "-locals"

func nameOf(source string) string { return strings.TrimSuffix(filepath.Base(source), ".fs") }

func twinOf(source string) string {
	return strings.TrimSuffix(strings.TrimSuffix(source, ".fs"), localsSuffix) + ".c"
}
