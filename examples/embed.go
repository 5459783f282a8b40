// Package examples puts the fleet example inside the command, for steplint init. It exports nothing.
package examples

import (
	"embed"
	"io/fs"

	"github.com/steplint/steplint/internal/project/starter"
)

//go:embed all:fleet
var files embed.FS

func init() { starter.Example, _ = fs.Sub(files, "fleet") } // the name is a valid path
