// Package commands defines each command: its flags, its help, and the call into the pipeline that does its work.
package commands

import (
	"net/url"

	"github.com/urfave/cli/v2"

	"yarn2bun/internal/base/secret"
	"yarn2bun/internal/bun/hoist"
	"yarn2bun/internal/bun/release"
	"yarn2bun/internal/cli/command"
	"yarn2bun/internal/metadata"
	"yarn2bun/internal/metadata/cache"
	"yarn2bun/internal/npm/specifier"
	"yarn2bun/internal/pipeline"
	"yarn2bun/internal/yarn/config"
)

// registryFlag is for the stages that read the project's settings.
func registryFlag() cli.Flag {
	return &cli.StringFlag{Name: "registry", Usage: "use the registry at `URL` for packages whose scope has none"}
}

// relocateFlag is for the stages that read the lockfile's addresses or the project's settings.
func relocateFlag() cli.Flag {
	const usage = "with `FROM=TO`, read addresses that start with FROM as TO, which may be \"default\"; repeatable"
	return &cli.GenericFlag{Name: "relocate", Usage: usage, Value: &repeated{}}
}

// repeated collects the values of a flag. Unlike the library's list, it does not split them at commas.
type repeated []string

func (r *repeated) Set(value string) error {
	*r = append(*r, value)
	return nil
}

func (*repeated) String() string { return "" }

func readRelocations(c *command.Context) (list config.Relocations, err error) {
	values, hasFlag := c.Generic("relocate").(*repeated)
	if !hasFlag {
		return nil, nil
	}
	for _, value := range *values {
		relocation, err := config.ParseRelocation(value)
		if err != nil {
			return nil, command.UsageError(err.Error())
		}
		list = append(list, relocation)
	}
	return list, nil
}

// metadataFlags are for the stages that may run pkgmeta.
func metadataFlags() []cli.Flag {
	return []cli.Flag{
		registryFlag(),
		relocateFlag(),
		command.Switch("offline", "make no request: use the cache, Yarn's caches and node_modules"),
		command.Switch("allow-missing", "only warn of packages whose metadata cannot be had"),
		&cli.StringFlag{
			Name: "cache-dir", Usage: "keep metadata in `DIR`", EnvVars: []string{"YARN2BUN_CACHE_DIR"},
			DefaultText: "yarn2bun in the user's cache folder",
		},
		&cli.DurationFlag{Name: "timeout", Usage: "try a request again after `TIME` without progress", DefaultText: "Yarn's"},
	}
}

// targetFlag is for the stages that depend on Bun's release.
func targetFlag() cli.Flag {
	return &cli.StringFlag{Name: "bun", Usage: "write what Bun `VERSION` writes: 1.2, 1.3 or 1.5", DefaultText: "1.5"}
}

// strategyFlag is for the stages that place packages.
func strategyFlag() cli.Flag {
	const usage = "give each plain key by `RULE`: bun (first come) or frequency (most used)"
	return &cli.StringFlag{Name: "strategy", Usage: usage, Value: string(hoist.FirstCome)}
}

// readOptions returns the values of whichever of the flags the command has.
// It also has a filter apply --relocate to the records that it forwards.
func readOptions(c *command.Context) (o pipeline.Options, err error) {
	o.Metadata = metadata.Options{
		Registry: c.String("registry"), Offline: c.Bool("offline"), AllowMissing: c.Bool("allow-missing"),
		CacheDir: c.String("cache-dir"), Timeout: c.Duration("timeout"), UserAgent: "yarn2bun/" + command.Version,
	}
	o.Metadata.Command = c.Name
	if o.Relocations, err = readRelocations(c); err != nil {
		return o, err
	}
	c.Rewrite = o.Relocations.ApplyToRecord
	if o.Metadata.CacheDir == "" {
		o.Metadata.CacheDir = cache.DefaultDir()
	}
	if c.IsSet("registry") && !isRegistry(o.Metadata.Registry) {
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

// isRegistry also refuses an address with an unescaped "/" in its password, which would pass for part of the path.
func isRegistry(address string) bool {
	u, err := url.Parse(address)
	bare := config.Bare(address)
	return err == nil && u.Host != "" && specifier.IsHTTP(address) && secret.Hide(bare) == bare
}
