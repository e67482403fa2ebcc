package main

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
)

const (
	mca    = "llvm-mca"
	mcaCPU = "cortex-a72"
)

var (
	codeAddress = regexp.MustCompile(`(0x)?[0-9a-f]{6,}( <.*>)?$`)
	takesLabel  = regexp.MustCompile(`^(b|bl|b\.\w+|cbn?z|tbn?z|adrp?|ldr)\t`)
	throughput  = regexp.MustCompile(`Block RThroughput: (\S+)`)
)

// estimateCycles weighs the blocks by llvm-mca's reciprocal throughput, which
// shows up a slow instruction that stands in for several fast ones. It knows
// nothing of latencies, caches or branch prediction. Blocks too cold to matter
// count a cycle for each instruction.
func (l *lab) estimateCycles(program string, blocks []block) (float64, error) {
	code, err := disassemble(program)
	if err != nil {
		return 0, err
	}
	var cycles float64
	var hot []block
	var text strings.Builder
	text.WriteString("target:\n")
	total := executed(blocks)
	for _, b := range blocks {
		if total < 1e6 || b.runs*b.instructions*100_000 < total {
			cycles += float64(b.runs * b.instructions)
			continue
		}
		hot = append(hot, b)
		text.WriteString("# LLVM-MCA-BEGIN\n")
		for i := range b.instructions {
			in := code[b.addr+4*i].text
			if takesLabel.MatchString(in) {
				in = codeAddress.ReplaceAllString(in, "target")
			}
			text.WriteString(in + "\n")
		}
		text.WriteString("# LLVM-MCA-END\n")
	}
	if hot == nil {
		return cycles, nil
	}
	if err := os.WriteFile(l.path("hot.s"), []byte(text.String()), 0o600); err != nil {
		return 0, err
	}
	out, err := execute(mca, "-mtriple=aarch64", "-mcpu="+mcaCPU, "-iterations=1", "-all-views=0", "-summary-view", l.path("hot.s"))
	if err != nil {
		return 0, err
	}
	figures := throughput.FindAllSubmatch(out, -1)
	if len(figures) != len(hot) {
		return 0, fmt.Errorf("%s gave figures for %d of %d blocks", mca, len(figures), len(hot))
	}
	for i, b := range hot {
		each, err := strconv.ParseFloat(string(figures[i][1]), 64)
		if err != nil {
			return 0, err
		}
		cycles += each * float64(b.runs)
	}
	return cycles, nil
}
