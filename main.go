// Command nabench runs, times and ranks biological network aligners.
package main

import (
	"os"

	"github.com/nabench/nabench/harness/aligner"
	"github.com/nabench/nabench/harness/cli"
	"github.com/nabench/nabench/plugins/beams"
	"github.com/nabench/nabench/plugins/command"
	"github.com/nabench/nabench/plugins/convexalign"
	"github.com/nabench/nabench/plugins/ghost"
	"github.com/nabench/nabench/plugins/isorankn"
	"github.com/nabench/nabench/plugins/lgraal"
	"github.com/nabench/nabench/plugins/magna"
	"github.com/nabench/nabench/plugins/multimagna"
	"github.com/nabench/nabench/plugins/wave"
)

func main() { os.Exit(cli.Main(bundle())) }

func bundle() cli.Bundle {
	return cli.Bundle{
		Methods: []*aligner.Method{
			ghost.Method(), magna.Method(), wave.Method(), lgraal.Method(),
			isorankn.Method(), beams.Method(), multimagna.Method(), convexalign.Method(),
		},
		LoadManifest: command.Load,
	}
}
