// Command wsscan adds a project's workspaces and settings to a stream.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Wsscan().Main() }
