package main

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// hotShare is the least share of all executed instructions that makes one hot.
const hotShare = 0.0005

// profiles lists the hot instructions of each source and of its twin.
func (l *lab) profiles(sources []string) (string, error) {
	var text strings.Builder
	program := l.path("program")
	for _, source := range sources {
		for _, build := range [][]string{l.forthcCommand(source, program), gccCommand(twinOf(source), program)} {
			if _, err := execute(build...); err != nil {
				return text.String(), err
			}
			_, blocks, err := l.count(program)
			if err != nil {
				return text.String(), err
			}
			code, err := disassemble(program)
			if err != nil {
				return text.String(), err
			}
			compiler := "forthc"
			if build[0] == gcc {
				compiler = "gcc -O2"
			}
			fmt.Fprintf(&text, "== %s, %s: %d instructions\n%s\n", nameOf(source), compiler, executed(blocks), hotCode(code, blocks))
		}
	}
	return text.String(), nil
}

// instruction is a line of objdump's output.
type instruction struct{ symbol, text string }

var (
	symbolLine      = regexp.MustCompile(`^[0-9a-f]+ <(.*)>:`)
	instructionLine = regexp.MustCompile(`^ *([0-9a-f]+):\t(.*?)\s*(//.*)?\n`)
)

func disassemble(program string) (map[uint64]instruction, error) {
	out, err := execute(objdump, "-d", "--no-show-raw-insn", program)
	code := map[uint64]instruction{}
	symbol := ""
	for line := range strings.Lines(string(out)) {
		if m := symbolLine.FindStringSubmatch(line); m != nil {
			symbol = m[1]
		} else if m := instructionLine.FindStringSubmatch(line); m != nil {
			addr, _ := strconv.ParseUint(m[1], 16, 64)
			code[addr] = instruction{symbol, m[2]}
		}
	}
	return code, err
}

// hotCode shows each routine's share of the work, and how often its hot instructions ran.
func hotCode(code map[uint64]instruction, blocks []block) string {
	runs, spent := map[uint64]uint64{}, map[string]uint64{}
	for _, b := range blocks {
		for i := range b.instructions {
			runs[b.addr+4*i] += b.runs
			spent[code[b.addr+4*i].symbol] += b.runs
		}
	}
	total := float64(executed(blocks))
	var text strings.Builder
	var last uint64
	for _, addr := range slices.Sorted(maps.Keys(runs)) {
		if float64(runs[addr]) < hotShare*total {
			continue
		}
		in := code[addr]
		if in.symbol != code[last].symbol {
			fmt.Fprintf(&text, "%s: %.1f%%\n", in.symbol, 100*float64(spent[in.symbol])/total)
		} else if addr != last+4 {
			text.WriteString("\t...\n")
		}
		brief, _, _ := strings.Cut(in.text, " <"+in.symbol+"+")
		fmt.Fprintf(&text, "%10d  %x  %s\n", runs[addr], addr, strings.ReplaceAll(brief, "\t", " "))
		last = addr
	}
	return text.String()
}
