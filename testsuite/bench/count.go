package main

import (
	"bytes"
	_ "embed"
	"fmt"
	"os"
)

//go:embed plugin/blocks.c
var pluginSource []byte

// block is a run of instructions that qemu translated as one. Blocks may overlap.
type block struct{ addr, instructions, runs uint64 }

func executed(blocks []block) uint64 {
	var sum uint64
	for _, b := range blocks {
		sum += b.instructions * b.runs
	}
	return sum
}

func (l *lab) buildPlugin() error {
	banner, err := execute(qemu, "--version")
	if err != nil {
		return err
	}
	var major int
	if _, err := fmt.Sscanf(string(banner), qemu+" version %d", &major); err != nil {
		return fmt.Errorf("no version in %q: %w", banner, err)
	}
	version := "-DVERSION=1"
	if major >= 9 { // it refuses plugins of the first version
		version = "-DVERSION=2"
	}
	l.plugin = l.path("blocks.so")
	if err := os.WriteFile(l.path("blocks.c"), pluginSource, 0o600); err != nil {
		return err
	}
	_, err = execute("cc", "-O2", "-shared", "-fPIC", version, "-o", l.plugin, l.path("blocks.c"))
	return err
}

// count runs qemu with args, and returns the output and the blocks that ran.
func (l *lab) count(args ...string) ([]byte, []block, error) {
	counts := l.path("counts")
	output, err := execute(append([]string{qemu, "-plugin", l.plugin + ",out=" + counts}, args...)...)
	if err != nil {
		return nil, nil, err
	}
	text, err := os.ReadFile(counts)
	if err != nil {
		return nil, nil, err
	}
	var blocks []block
	for line := range bytes.Lines(text) {
		var b block
		if _, err := fmt.Sscan(string(line), &b.addr, &b.instructions, &b.runs); err != nil {
			return nil, nil, fmt.Errorf("the plugin wrote %q: %w", line, err)
		}
		blocks = append(blocks, b)
	}
	return output, blocks, nil
}
