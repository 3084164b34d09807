// Command bunemit prints the bun.lock of a stream.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Bunemit().Main() }
