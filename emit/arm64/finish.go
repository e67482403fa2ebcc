package arm64

// finishFunction turns the selected instructions of f into its lines, and finds what it clobbers.
// If verify, it proves the allocation of registers.
func finishFunction(f *function, verify bool) error {
	if err := allocate(f, verify); err != nil {
		return err
	}
	findClobbers(f)
	insertFrames(f)
	if f.program.optimize {
		peephole(f)
	}
	edges := skipEmptyBlocks(f)
	if f.program.optimize {
		placeBlocks(f, edges)
		duplicateTails(f)
	}
	dropUnreachable(f)
	frames, err := checkFrames(f)
	if err != nil {
		return err
	}
	linearize(f, frames)
	return nil
}
