// Command pkgmeta adds what Yarn does not record about packages to a stream.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Pkgmeta().Main() }
