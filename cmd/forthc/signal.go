package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interrupt is a signal that ended the work.
type interrupt syscall.Signal

func (i interrupt) Error() string { return syscall.Signal(i).String() }

// raise ends this process by the signal, which is how a shell knows to stop a
// script. For other signals it returns the status that a shell would show.
func (i interrupt) raise() int {
	switch s := syscall.Signal(i); s {
	case syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP:
		signal.Reset(s)
		_ = syscall.Kill(os.Getpid(), s)
		time.Sleep(time.Second) // another thread may be the one that gets it
	}
	return 128 + int(i)
}

// holdSignals delivers to a channel the signals that would end the process, until release.
func holdSignals() (signals chan os.Signal, release func()) {
	signals = make(chan os.Signal, 1)
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(s) {
			signal.Notify(signals, s)
		}
	}
	return signals, func() {
		signal.Stop(signals)
		close(signals)
	}
}

// tidily runs work that has temporary files. A signal cancels it and lets it
// clean up; at other times a signal just ends the process.
func tidily(work func(context.Context) error) error {
	signals, release := holdSignals()
	ctx, cancel := context.WithCancelCause(context.Background())
	go func() {
		if s, ok := <-signals; ok {
			cancel(interrupt(s.(syscall.Signal)))
		}
		cancel(nil)
	}()
	err := work(ctx)
	release()
	<-ctx.Done()
	if stop, ok := context.Cause(ctx).(interrupt); ok { //nolint:errorlint // it is never wrapped
		return stop
	}
	return err
}
