// Command buncheck compares a bun.lock with what Yarn locks.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Buncheck().Main() }
