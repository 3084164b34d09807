package script

import (
	"cmp"
	"strings"
)

// An environment has the variables that change what Yarn's install does. One that is not set is "".
type environment struct {
	nodeEnv, production, immutable string
}

// unknownValue stands for a value that depends on another variable, or on the branch that the shell took.
const unknownValue = "$"

func environmentOf(variables map[string]string) (e environment) {
	for _, name := range []string{
		"NODE_ENV", "npm_config_production", "NPM_CONFIG_PRODUCTION", "YARN_PRODUCTION", "YARN_ENABLE_IMMUTABLE_INSTALLS",
	} {
		if value, ok := variables[name]; ok {
			e.setVariable(name, value)
		}
	}
	return e
}

func (e *environment) setVariable(name, value string) {
	if strings.ContainsAny(value, "$`") {
		value = unknownValue
	}
	switch name {
	case "NODE_ENV":
		e.nodeEnv = value
	case "YARN_PRODUCTION", "NPM_CONFIG_PRODUCTION", "npm_config_production":
		e.production = value
	case "YARN_ENABLE_IMMUTABLE_INSTALLS":
		e.immutable = value
	}
}

// or returns what is known if the shell has one of two environments.
func (e environment) or(other environment) environment {
	either := func(a, b string) string {
		if a == b {
			return a
		}
		return unknownValue
	}
	merged := environment{either(e.nodeEnv, other.nodeEnv), either(e.production, other.production), either(e.immutable, other.immutable)}
	if !e.mayHaveProduction() && !other.mayHaveProduction() {
		merged.nodeEnv = e.nodeEnv // no other value matters
	}
	return merged
}

func (e environment) mayHaveProduction() bool {
	return e.nodeEnv == "production" || e.nodeEnv == unknownValue
}

// isProduction reports whether Yarn v1 leaves devDependencies out without a flag, and whether that is known.
func (e environment) isProduction() (is, isKnown bool) {
	if e.production != "" {
		return isTrue(e.production), e.production != unknownValue
	}
	return e.nodeEnv == "production", e.nodeEnv != unknownValue
}

// isImmutable reports whether Berry freezes the lockfile without a flag.
func (e environment) isImmutable(byDefault bool) bool {
	if cmp.Or(e.immutable, unknownValue) == unknownValue {
		return byDefault
	}
	return isTrue(e.immutable)
}

func isTrue(value string) bool { return value != "false" && value != "0" && value != unknownValue }
