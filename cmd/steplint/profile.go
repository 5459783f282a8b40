//go:build profile

package main

import (
	"log"
	"os"
	"runtime/pprof"
)

// tools/bench builds the command with this tag, to make default.pgo.
func init() {
	file, err := os.CreateTemp(os.Getenv("STEPLINT_PROFILES"), "*.pprof")
	if err == nil {
		err = pprof.StartCPUProfile(file)
	}
	if err != nil {
		log.Fatal(err)
	}
	beforeExit = pprof.StopCPUProfile
}
