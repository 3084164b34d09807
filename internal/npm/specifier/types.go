package specifier

import "strings"

// TypesPackage returns the name of the package in which TypeScript looks for the types of another.
func TypesPackage(name string) string {
	return "@types/" + strings.Replace(strings.TrimPrefix(name, "@"), "/", "__", 1)
}
