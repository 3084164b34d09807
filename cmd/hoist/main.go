// Command hoist binds a stream's dependencies as Yarn does, and places its packages as Bun does.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Hoist().Main() }
