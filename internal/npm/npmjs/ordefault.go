package npmjs

// OrDefault returns a registry's address, or the default one's for "". Only that case has the cost of URL.
func OrDefault(registry string) string {
	if registry == "" {
		return URL()
	}
	return registry
}
