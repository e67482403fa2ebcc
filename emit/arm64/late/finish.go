package late

import "forthc/emit/arm64/mir"

// Finish turns the selected instructions of f into its lines, and finds what it clobbers.
// If verify, it proves the allocation of registers.
func Finish(f *mir.Function, verify bool) error {
	spillBytes, err := allocate(f, verify)
	if err != nil {
		return err
	}
	findClobbers(f)
	insertFrames(f, spillBytes)
	if f.Program.Optimize {
		peephole(f)
	}
	edges := skipEmptyBlocks(f)
	if f.Program.Optimize {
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
