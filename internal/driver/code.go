package driver

import (
	"strings"

	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/internal/toolchain"
	"forthc/ir"
)

// mostCodeFaults limits the errors shown for CODE words, which may be written for another machine.
const mostCodeFaults = 10

// faultsInCode puts what the assembler or linker rejects at the lines of the
// program's CODE words. It returns nothing if no such word can be the cause.
func faultsInCode(program *ir.Program, failure *toolchain.Failure) diag.List {
	var lines []ir.AsmLine
	for _, w := range program.Words {
		for _, line := range w.Asm {
			if line.Pos.IsValid() && !w.Library {
				lines = append(lines, line)
			}
		}
	}
	complaints := failure.Complaints()
	if len(lines) == 0 || len(complaints) == 0 {
		return nil
	}

	var faults diag.List
	seen := map[source.Pos]bool{}
	for _, c := range complaints {
		if pos := locate(lines, c); pos.IsValid() && !seen[pos] && len(faults) < mostCodeFaults {
			seen[pos] = true
			faults = append(faults, diag.Errorf(pos, "in assembly code: %s", c.Text))
		}
	}
	if faults == nil { // such as an unclosed .if, which shows only at the end
		fault := diag.Errorf(lines[0].Pos, "in this CODE word or a later one: %s", complaints[0].Text)
		faults = diag.List{fault}
	}
	faults[0].Hint = "CODE words hold ARM64 assembly in the syntax of GNU as, one instruction to a line"
	return faults
}

// locate returns the position of the line that c is about, if there is one.
func locate(lines []ir.AsmLine, c toolchain.Complaint) source.Pos {
	var sameNumber source.Pos // for a file name that the tool spells in its own way
	for _, line := range lines {
		switch {
		case c.Symbol != "" && strings.Contains(line.Text, c.Symbol):
			return line.Pos
		case c.Line != line.Pos.Line() || strings.HasSuffix(c.File, ".s"):
		case c.File == line.Pos.File.Name:
			return line.Pos
		default:
			sameNumber = line.Pos
		}
	}
	return sameNumber
}
