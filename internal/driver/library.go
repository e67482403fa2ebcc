package driver

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"

	"forthc/emit/arm64"
	"forthc/internal/lower"
	"forthc/internal/opt"
	"forthc/internal/partition"
	"forthc/internal/toolchain"
	"forthc/ir"
)

// compileLibrary returns the code of a library part, from the cache if it can. Given nil, it returns nil.
func (j *Job) compileLibrary(part *ir.Program) (library *arm64.Library, err error) {
	if part == nil {
		return nil, nil
	}
	defer guard("compiling the library", &err)
	data, err := j.Cache.Get(func() ([]byte, error) {
		module, err := j.lowerLibrary(part)
		if err == nil {
			err = j.optimize([]*ir.Module{module}, opt.Options{})
		}
		if err != nil {
			return nil, err
		}
		var data bytes.Buffer
		library, err := arm64.GenerateLibrary(module, j.emitOptions())
		if err == nil {
			err = gob.NewEncoder(&data).Encode(library)
		}
		return data.Bytes(), internal(err)
	}, fmt.Appendf(nil, "code %+v", j.emitOptions()), partition.Fingerprint(part))
	if err != nil {
		return nil, err
	}
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&library)
	return library, internal(err)
}

func (j *Job) lowerLibrary(part *ir.Program) (module *ir.Module, err error) {
	defer guard("lowering the library", &err)
	module, faults := lower.Program(part, lower.Options{Optimize: j.Optimize})
	if err := j.report(faults); err != nil {
		return nil, err
	}
	return module, j.verify(module)
}

// assembleLibrary returns the object file of a library part, from the cache if it can. Given nil, it returns nil.
func (j *Job) assembleLibrary(ctx context.Context, linker *toolchain.Linker, library *arm64.Library) ([]byte, error) {
	if library == nil {
		return nil, nil
	}
	listing := library.Listing()
	return j.Cache.Get(func() ([]byte, error) { return linker.Assemble(ctx, listing) }, []byte("object"), linker.AssemblerIdentity(), listing)
}
