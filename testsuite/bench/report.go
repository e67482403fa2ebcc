package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const oneLine = "testsuite/bench/oneline/hello.fs"

// report measures the sources. A program that fails is left out, and is among the errors.
func (l *lab) report(sources []string, o options) (string, error) {
	small, err := l.compare(oneLine)
	if err != nil {
		return "", err
	}
	var results []result
	var failures []error
	for _, source := range sources {
		if r, err := l.compare(source); err != nil {
			failures = append(failures, err)
		} else {
			r.gforth.instructions -= small.gforth.instructions // it loads its image
			results = append(results, r)
		}
	}
	if results == nil {
		return "", errors.Join(failures...)
	}
	text := l.speedTable(results).String() + "\n" + summary(results)
	if o.quick || len(o.names) > 0 || failures != nil {
		return text, errors.Join(failures...)
	}

	large, err := l.scaling()
	if err != nil {
		return text, err
	}
	text = "### Speed\n\n" + text + "\n### Size and build time\n\n" + costTable(results).String() +
		"\n### A program that prints one line\n\n" + smallTable(small).String() + "\n### Large sources\n\n" + large
	if o.doc != "" {
		err = updateDoc(o.doc, text, chart(results))
	}
	return text, err
}

func (r result) ratio() float64 { return r.forthc.instructions / r.gcc.instructions }

// column is a ratio to gcc's figure.
type column struct {
	title string
	of    func(result) float64
}

func (l *lab) speedTable(results []result) table {
	columns := []column{{"Instructions", result.ratio}}
	if l.mca {
		columns = append(columns, column{"llvm-mca", func(r result) float64 { return r.forthc.cycles / r.gcc.cycles }})
	}
	if l.repeats > 0 {
		columns = append(columns,
			column{"Wall time", func(r result) float64 { return r.forthc.run.wall.Seconds() / r.gcc.run.wall.Seconds() }},
			column{"CPU time", func(r result) float64 { return r.forthc.run.cpu.Seconds() / r.gcc.run.cpu.Seconds() }})
	}
	if l.gforth != nil {
		columns = append(columns,
			column{"Gforth instructions", func(r result) float64 { return r.gforth.instructions / r.gcc.instructions }},
			column{"Gforth wall time", func(r result) float64 { return r.gforth.run.wall.Seconds() / r.gcc.run.wall.Seconds() }})
	}
	t := table{{"Program", "forthc, millions", "gcc, millions"}}
	for _, r := range results {
		t = append(t, []string{r.name, fmt.Sprintf("%.1f", r.forthc.instructions/1e6), fmt.Sprintf("%.1f", r.gcc.instructions/1e6)})
	}
	t = append(t, []string{"Geometric mean", "", ""})
	for _, c := range columns {
		t[0] = append(t[0], c.title)
		for i, r := range results {
			t[i+1] = append(t[i+1], fmt.Sprintf("%.2f", c.of(r)))
		}
		t[len(t)-1] = append(t[len(t)-1], fmt.Sprintf("%.2f", geometricMean(results, c.of)))
	}
	return t
}

// geometricMean leaves out the variants with locals, so that no program counts twice.
func geometricMean(results []result, of func(result) float64) float64 {
	var sum, n float64
	for _, r := range results {
		if !strings.HasSuffix(r.name, localsSuffix) {
			sum += math.Log(of(r))
			n++
		}
	}
	return math.Exp(sum / n)
}

func summary(results []result) string {
	worst := results[0]
	var costs []string
	for _, r := range results {
		if r.ratio() > worst.ratio() {
			worst = r
		}
		if at := slices.IndexFunc(results, func(v result) bool { return v.name == r.name+localsSuffix }); at >= 0 {
			costs = append(costs, fmt.Sprintf("%.2f (%s)", results[at].ratio()/r.ratio(), r.name))
		}
	}
	text := fmt.Sprintf("The worst ratio of instructions is %.2f (%s).\n", worst.ratio(), worst.name)
	if costs != nil {
		text += "Locals against stack style: " + strings.Join(costs, ", ") + ".\n"
	}
	return text
}

func costTable(results []result) table {
	t := table{{"Program", "forthc, KiB", "gcc, KiB", "forthc, ms", "gcc, ms"}}
	for _, r := range results {
		t = append(t, []string{r.name, kibibytes(r.forthc.size), kibibytes(r.gcc.size), milliseconds(r.forthc.build.wall), milliseconds(r.gcc.build.wall)})
	}
	return t
}

func smallTable(r result) table {
	row := func(name string, s sample) []string {
		return []string{name, kibibytes(s.size), fmt.Sprintf("%.0f", s.instructions), milliseconds(s.build.wall), milliseconds(s.run.wall)}
	}
	return table{{"Compiler", "Size, KiB", "Instructions", "Build, ms", "Run under qemu, ms"}, row("forthc", r.forthc), row("gcc", r.gcc)}
}

func kibibytes(size int64) string { return fmt.Sprintf("%.1f", float64(size)/1024) }

func milliseconds(d time.Duration) string {
	return fmt.Sprint(d.Round(time.Millisecond).Milliseconds())
}

// table is rows of cells, the first being the titles.
type table [][]string

// String returns Markdown whose columns line up in a terminal too.
func (t table) String() string {
	widths := make([]int, len(t[0]))
	for _, row := range t {
		for i, cell := range row {
			widths[i] = max(widths[i], len(cell))
		}
	}
	var b strings.Builder
	for n, row := range t {
		fmt.Fprintf(&b, "| %-*s |", widths[0], row[0])
		for i, cell := range row[1:] {
			fmt.Fprintf(&b, " %*s |", widths[i+1], cell)
		}
		if n == 0 {
			b.WriteString("\n| " + strings.Repeat("-", widths[0]) + " |")
			for _, width := range widths[1:] {
				b.WriteString(" " + strings.Repeat("-", width-1) + ": |")
			}
		}
		b.WriteByte('\n')
	}
	return b.String()
}

const (
	beginMark = "<!-- begin: written by testsuite/bench -->\n"
	endMark   = "<!-- end -->\n"
)

// updateDoc replaces what stands between the marks of a Markdown file.
func updateDoc(name, report, svg string) error {
	old, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	before, rest, _ := strings.Cut(string(old), beginMark)
	_, after, found := strings.Cut(rest, endMark)
	if !found {
		return fmt.Errorf("%s lacks the lines %q and %q", name, beginMark, endMark)
	}
	image := strings.TrimSuffix(name, filepath.Ext(name)) + ".svg"
	link := "\n![Executed instructions against gcc -O2](" + filepath.Base(image) + ")\n\n"
	return errors.Join(
		os.WriteFile(image, []byte(svg), 0o644),
		os.WriteFile(name, []byte(before+beginMark+link+report+"\n"+endMark+after), 0o644))
}
