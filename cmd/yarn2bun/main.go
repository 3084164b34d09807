// Command yarn2bun converts a project's yarn.lock to a bun.lock.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Yarn2bun().Main() }
