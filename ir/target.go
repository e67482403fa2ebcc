package ir

// What the optimizer must know of the target, and the code generator must agree with.

// IsShortOffset reports whether a load or a store of any size can add offset
// to its base, or step its base by it.
func IsShortOffset(offset int64) bool { return -256 <= offset && offset < 256 }

// IsOffset reports whether a load or a store of size bytes can add offset to its base.
func IsOffset(offset, size int64) bool {
	return IsShortOffset(offset) || offset >= 0 && offset%size == 0 && offset/size < 4096
}
