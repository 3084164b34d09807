// Command usescan finds how a project uses Yarn and its packages.
package main

import "yarn2bun/internal/cli/commands"

func main() { commands.Usescan().Main() }
