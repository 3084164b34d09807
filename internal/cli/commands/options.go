// Package commands defines each command: its flags, its help, and the call into the pipeline that does its work.
package commands

import (
	"net/url"
	"time"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/pipeline"
)

// registryFlag is for the stages that read the project's settings.
func registryFlag() cli.Flag {
	return &cli.StringFlag{Name: "registry", Usage: "use the registry at `URL` for packages whose scope has none"}
}

// metadataFlags are for the stages that may run pkgmeta.
func metadataFlags() []cli.Flag {
	return []cli.Flag{
		registryFlag(),
		command.Switch("offline", "make no request: use the cache, Yarn's caches and node_modules"),
		command.Switch("allow-missing", "only warn of packages whose metadata cannot be had"),
		&cli.StringFlag{Name: "cache-dir", Usage: "keep metadata in `DIR`", EnvVars: []string{"YARN2BUN_CACHE_DIR"}, DefaultText: "yarn2bun in the user's cache folder"},
		&cli.DurationFlag{Name: "timeout", Usage: "try a request again after `TIME` without progress", Value: 5 * time.Second},
	}
}

// targetFlag is for the stages that depend on Bun's release.
func targetFlag() cli.Flag {
	return &cli.StringFlag{Name: "bun", Usage: "write what Bun `VERSION` writes: 1.2, 1.3 or 1.5", DefaultText: "1.5"}
}

// strategyFlag is for the stages that place packages.
func strategyFlag() cli.Flag {
	return &cli.StringFlag{Name: "strategy", Usage: "give each plain key by `RULE`: bun (first come) or frequency (most used)", Value: string(hoist.FirstCome)}
}

// readOptions returns the values of whichever of the flags the command has.
func readOptions(c *command.Context) (o pipeline.Options, err error) {
	o.Metadata = metadata.Options{
		Registry: c.String("registry"), Offline: c.Bool("offline"), AllowMissing: c.Bool("allow-missing"),
		CacheDir: c.String("cache-dir"), Timeout: c.Duration("timeout"), UserAgent: "yarn2bun/" + command.Version,
	}
	if o.Metadata.CacheDir == "" {
		o.Metadata.CacheDir = cache.DefaultDir()
	}
	if u, err := url.Parse(o.Metadata.Registry); c.IsSet("registry") && (err != nil || u.Host == "" || !specifier.IsHTTP(o.Metadata.Registry)) {
		return o, command.UsageError("--registry needs an http or https URL")
	}
	if c.IsSet("timeout") && o.Metadata.Timeout <= 0 {
		return o, command.UsageError("--timeout needs a time above zero, such as 30s")
	}
	if c.IsSet("bun") {
		o.Pin = release.Pin(c.String("bun"))
		if o.Target, err = release.ParseTarget(c.String("bun")); err != nil {
			return o, command.UsageError(err.Error())
		}
	}
	if c.IsSet("strategy") {
		if o.Strategy, err = hoist.ParseStrategy(c.String("strategy")); err != nil {
			return o, command.UsageError(err.Error())
		}
	}
	return o, nil
}
