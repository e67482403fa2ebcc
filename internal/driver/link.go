package driver

import (
	"bytes"
	"context"
	"debug/elf"
	"errors"
	"io"
	"runtime/debug"

	"forthc/emit/arm64"
	"forthc/internal/diag"
	"forthc/internal/source"
	"forthc/internal/toolchain"
	"forthc/ir"
)

// Compiled is a program whose listing is ready for the assembler.
type Compiled struct {
	job     *Job
	program *ir.Program
	listing *arm64.Listing
	library *arm64.Library // nil if the program has no library part
}

// Link makes the executable. It uses c up, all but its Sources.
func (c *Compiled) Link(ctx context.Context, linker *toolchain.Linker) ([]byte, error) {
	large := c.listing.Image.IsLarge()
	library, err := c.job.assembleLibrary(ctx, linker, c.library)
	if err != nil {
		return nil, err
	}
	executable, err := linker.LinkStreams(ctx, c.job.Strip, library, c.writeInputs)
	var failure *toolchain.Failure
	if errors.As(err, &failure) {
		if faults := faultsInCode(c.program, failure); len(faults) > 0 {
			return nil, c.job.report(faults)
		}
	}
	if err == nil && fixedEnd(executable, large) > ir.TokenBase {
		m := diag.Errorf(source.Pos{}, "the program's machine code does not fit in the first %d MiB of its memory", ir.TokenBase>>20)
		return nil, c.job.report(diag.List{m})
	}
	return executable, err
}

func (c *Compiled) writeInputs(listing, bulk io.Writer) (err error) {
	defer guard("writing the listing", &err)
	if !c.listing.Image.IsLarge() {
		return c.listing.WriteWithoutLibrary(listing, "")
	}
	if err := c.listing.WriteWithoutLibrary(listing, toolchain.BulkName); err != nil {
		return err
	}
	err = c.listing.Image.WriteBulk(bulk)
	// Each tool holds the image in its turn, so this process lets go of it.
	c.listing, c.program.Segments = nil, nil
	debug.FreeOSMemory()
	return err
}

// fixedEnd returns where the part of an executable ends that stays where it is loaded.
// A large image is not in that part: it follows the runtime's few variables, and ends their segment.
func fixedEnd(executable []byte, largeImage bool) (end uint64) {
	file, err := elf.NewFile(bytes.NewReader(executable))
	if err != nil {
		return 0
	}
	for _, p := range file.Progs {
		switch {
		case p.Type != elf.PT_LOAD:
		case largeImage && p.Flags&elf.PF_W != 0 && p.Memsz == p.Filesz:
			end = max(end, p.Vaddr+p.Align)
		default:
			end = max(end, p.Vaddr+p.Memsz)
		}
	}
	return end
}
