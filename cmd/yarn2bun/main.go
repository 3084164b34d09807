// Command yarn2bun converts a project's yarn.lock to a bun.lock.
// Under the name of another of our commands it acts as that one, so a release needs only this binary.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Main() }
