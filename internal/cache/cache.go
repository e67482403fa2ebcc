// Package cache keeps the results of slow steps from one build to the next.
//
// An entry is a file that is named for a hash of the step's input and of the compiler itself. It starts with a
// checksum, and is put in place by a rename, so builds need no lock. An entry that cannot be
// read, checked or written is made afresh: the cache never fails a build.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
	"time"
)

// MaxEntries is how many are kept. Those that were used longest ago go first.
const MaxEntries = 32

// maxEntrySize bounds what is read of a file that may be anything.
const maxEntrySize = 64 << 20

// ownFile matches the names of entries, and of those that are being written or were left half written.
var ownFile = regexp.MustCompile(`^[0-9a-f]{64}\.forthc(\.\d+)?$`)

// Cache is the folder of the entries. If it is "", nothing is kept.
type Cache string

const (
	// Variable is the environment's variable that holds the setting.
	Variable = "FORTHC_CACHE"

	// Off is the setting that turns the cache off.
	Off = "off"
)

// At returns the cache for a setting, which is a folder, Off, or "" for the usual place.
func At(setting string) Cache {
	switch usual, err := os.UserCacheDir(); {
	case setting == Off, setting == "" && err != nil:
		return ""
	case setting == "":
		return Cache(filepath.Join(usual, "forthc"))
	}
	return Cache(setting)
}

// compiler returns a hash of this executable, or nil if it cannot be read.
var compiler = sync.OnceValue(func() []byte {
	f, err := os.Open("/proc/self/exe") // the file that is running, even if another has taken its name
	if err != nil {
		name, _ := os.Executable()
		if f, err = os.Open(name); err != nil {
			return nil
		}
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return nil
	}
	return h.Sum(nil)
})

// Get returns what compute gives, which must depend on nothing but the compiler and the inputs.
func (c Cache) Get(compute func() ([]byte, error), inputs ...[]byte) ([]byte, error) {
	if c == "" || compiler() == nil {
		return compute()
	}
	key := hash(append([][]byte{compiler()}, inputs...)...)
	path := filepath.Join(string(c), hex.EncodeToString(key)+".forthc")
	if entry := read(path); len(entry) >= sha256.Size && bytes.Equal(entry[:sha256.Size], hash(key, entry[sha256.Size:])) {
		_ = os.Chtimes(path, time.Time{}, time.Now())
		return entry[sha256.Size:], nil
	}
	data, err := compute()
	if err == nil {
		c.write(path, slices.Concat(hash(key, data), data))
		c.trim()
	}
	return data, err
}

func hash(parts ...[]byte) []byte {
	h := sha256.New()
	for _, part := range parts {
		h.Write(binary.AppendUvarint(nil, uint64(len(part))))
		h.Write(part)
	}
	return h.Sum(nil)
}

func read(path string) []byte {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > maxEntrySize {
		return nil
	}
	entry, _ := os.ReadFile(path)
	return entry
}

func (c Cache) write(path string, entry []byte) {
	_ = os.MkdirAll(string(c), 0o700)
	f, err := os.CreateTemp(string(c), filepath.Base(path)+".*")
	if err != nil {
		return
	}
	_, err = f.Write(entry)
	if f.Close() != nil || err != nil || os.Rename(f.Name(), path) != nil {
		_ = os.Remove(f.Name())
	}
}

// trim removes the oldest entries. The folder may hold other files too, which stay.
func (c Cache) trim() {
	files, _ := os.ReadDir(string(c))
	var entries []fs.FileInfo
	for _, f := range files {
		if info, err := f.Info(); err == nil && ownFile.MatchString(f.Name()) {
			entries = append(entries, info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, old := range entries[min(len(entries), MaxEntries):] {
		_ = os.Remove(filepath.Join(string(c), old.Name()))
	}
}
