package testsuite

import (
	"flag"
	"testing"

	"forthc/testsuite/harness"
)

var update = flag.Bool("update", false, "rewrite the golden files and the transcripts in the docs")

func TestMain(m *testing.M) { harness.Main(m) }
