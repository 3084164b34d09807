// Command ylparse turns a yarn.lock into a stream of records.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Ylparse().Main() }
