LINT_VERSION := v2.12.2
LINT := bin/golangci-lint-$(LINT_VERSION)

# Each is COMMAND:PACKAGE, or FILE:PACKAGE.
TOOLS := aarch64-linux-gnu-as:binutils-aarch64-linux-gnu qemu-aarch64:qemu-user
C_TOOLS := gcc:gcc /usr/include/stdio.h:libc6-dev aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu \
	/usr/aarch64-linux-gnu/lib/libc.a:libc6-dev-arm64-cross
TEST_TOOLS := $(TOOLS) $(C_TOOLS) gforth:gforth gdb-multiarch:gdb-multiarch llvm-mc:llvm ld.lld:lld

.PHONY: go forthc demo test race lint bench fuzz dist clean

forthc: go
	go build -trimpath -o forthc ./cmd/forthc

demo: go
	@.ci/need $(TOOLS)
	@$(MAKE) --no-print-directory forthc
	./forthc run examples/hello.fs

test: go
	@.ci/need $(TEST_TOOLS)
	go test -timeout 30m ./...
	@$(MAKE) --no-print-directory race

# The packages that start goroutines, less their slowest tests.
# The command has no tests of its own; GOFLAGS reaches the build of it that the test suite makes.
THREADED := ./internal/cache ./internal/parallel ./internal/toolchain ./internal/driver ./internal/opt/... ./emit/arm64/...

race: export CGO_ENABLED := 1
race: export GORACE := halt_on_error=1 atexit_sleep_ms=0
race: go
	@.ci/need $(TEST_TOOLS)
	go test -race -timeout 30m -skip 'Allocations|AnyBranchDistance|Random' $(THREADED)
	GOFLAGS="$$(go env GOFLAGS) -race" go test ./testsuite -run 'Interrupt|Command/streams'

lint: $(LINT)
	@files=$$(gofmt -l .); [ -z "$$files" ] || { echo "gofmt would change:" $$files; exit 1; }
	go vet ./...
	$(LINT) run ./...

bench:
	@.ci/need $(TOOLS) $(C_TOOLS)
	go run ./testsuite/bench $(BENCHFLAGS)

PROGRAMS := 20000
SEED := $(shell date +%s)

fuzz:
	@.ci/need $(TEST_TOOLS)
	go test ./testsuite/fuzz -run Agree -timeout 0 -programs $(PROGRAMS) -seed $(SEED)
	go test ./testsuite/scripts -run ExecutablesAgree -timeout 0 -programs $(PROGRAMS) -seed $(SEED)

dist:
	@.ci/need dpkg-deb:dpkg
	.ci/dist

go:
	@go list -f '{{context.ReleaseTags}}' runtime | grep -qw go1.24 || { echo "forthc needs Go 1.24 or later: https://go.dev/dl/"; exit 1; }

$(LINT):
	GOBIN="$(CURDIR)/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)
	mv bin/golangci-lint $@

clean:
	rm -rf forthc bin dist
