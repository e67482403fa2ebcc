# From the root of the repository:
#
#   docker build -f docker/Dockerfile -t forthc .           forthc with binutils and qemu
#   docker build -f docker/Dockerfile --target test .       runs every test
#   docker build -f docker/Dockerfile --target example .    an ARM64 program alone in an empty root
#
# Both base images must be Debian or Ubuntu.
ARG GO_IMAGE=golang:1.26-bookworm
ARG BASE_IMAGE=debian:bookworm-slim

FROM ${GO_IMAGE} AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -ldflags='-s -w' -o /usr/local/bin/forthc ./cmd/forthc

FROM build AS test
RUN .ci/need make:make && make test

FROM ${BASE_IMAGE} AS tools
# The package has an emulator for each of thirty processors, and one is needed.
RUN apt-get update \
    && apt-get install -y --no-install-recommends binutils-aarch64-linux-gnu qemu-user make \
    && find /usr/bin -name 'qemu-*' ! -name qemu-aarch64 -delete \
    && apt-get clean && rm -rf /var/lib/apt/lists/*
COPY --from=build /usr/local/bin/forthc /usr/local/bin/
COPY examples /usr/local/share/forthc/examples
WORKDIR /src

FROM tools AS compiled
RUN forthc build --strip -o /wc /usr/local/share/forthc/examples/wc.fs

FROM scratch AS example
COPY --from=compiled /wc /wc
ENTRYPOINT ["/wc"]

# The last stage is the default. It has no entry point, since CI services run a shell in it.
FROM tools AS forthc
CMD ["forthc", "--help"]
