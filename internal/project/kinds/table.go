package kinds

import (
	"slices"

	"yarn2bun/internal/project/finding"
	"yarn2bun/internal/project/kinds/github"
	"yarn2bun/internal/project/kinds/image"
	"yarn2bun/internal/project/scan"
	"yarn2bun/internal/project/script"
	"yarn2bun/internal/text/doc"
	"yarn2bun/pkg/model"
)

// Group is some kinds that the docs show in one table.
type Group struct {
	Title string
	Kinds []Kind
}

// Groups returns all the kinds. A file is of the first that fits it.
func Groups() []Group {
	return []Group{
		{"Manifests and hooks", manifestsAndHooks()},
		{"CI", continuousIntegration()},
		{"Images and services", imagesAndServices()},
		{"Tools and editors", toolsAndEditors()},
		{"Scripts, code and documents", scriptsAndDocuments()},
	}
}

// Table returns the kinds of all groups.
func Table() (kinds []Kind) {
	for _, group := range Groups() {
		kinds = slices.Concat(kinds, group.Kinds)
	}
	return kinds
}

var (
	inJSON = format{doc.JSON, "//"}
	inYAML = format{doc.YAML, "#"}
	inTOML = format{doc.TOML, "#"}
	inText = format{doc.Plain, "#"}
	// inEither is for the tools whose settings may be JSON or YAML under one name.
	inEither = format{read: func(text string) (*doc.Document, error) {
		if d, err := doc.JSON(text); err == nil {
			return d, nil
		}
		return doc.YAML(text)
	}}
)

func manifestsAndHooks() []Kind {
	return []Kind{
		{Name: "package.json", Files: "package.json", Format: inJSON, Rules: []Rule{
			Code{readScripts, "scripts are translated"},
			Code{readManagerFields, "`packageManager`, `engines` and `devEngines` name Bun"},
			Obsolete{At: "volta/yarn installConfig/pnp", Reason: "Volta cannot pin Bun, and Bun has no Plug'n'Play"},
			inWorkspaces{Commands{At: "lint-staged|nano-staged/* lint-staged/linters/*", TakesArguments: true}},
			inWorkspaces{Commands{At: "husky/hooks/* gitHooks/* config/ghooks/* release-it/hooks/* nodemonConfig/exec wireit/*/command"}},
			inWorkspaces{Commands{At: "simple-git-hooks/*", Start: atTop}},
			Paths{"release/plugins/*/*/assets release/plugins/*/*/assets/* wireit/*/files"},
			Code{readRenovateField, "Renovate's settings follow"},
		}},
		{
			Name: "lint-staged, nano-staged", Format: inEither,
			Files: ".lintstagedrc .lintstagedrc.json .lintstagedrc.y*ml .nanostagedrc .nano-staged.json nano-staged.json",
			Rules: []Rule{Commands{At: "* linters/*", TakesArguments: true}},
		},
		{
			Name:  "husky 4, release-it",
			Files: ".huskyrc .huskyrc.json .huskyrc.y*ml .release-it.json .release-it.y*ml", Format: inEither,
			Rules: []Rule{Commands{At: "hooks/*"}},
		},
		{
			Name: "simple-git-hooks", Files: ".simple-git-hooks.json simple-git-hooks.json", Format: inJSON,
			Rules: []Rule{Commands{At: "*", Start: atTop}},
		},
		{
			Name: "lefthook", Files: "lefthook*.y*ml .lefthook*.y*ml lefthook*.json", Format: inEither,
			Rules: []Rule{
				Commands{At: "**/run", Folder: "../root ../../../root", Start: atTop, Template: script.Template{Open: "{", Close: "}"}},
				Paths{"**/glob"},
			},
		},
		{
			Name: "pre-commit", Files: ".pre-commit-config.yaml", Format: inYAML,
			Rules: []Rule{Commands{At: "repos/*/hooks/*/entry", Start: atTop, TakesArguments: true}, Paths{"repos/*/hooks/*/args"}},
		},
		{Name: "nodemon", Files: "nodemon.json", Format: inJSON, Rules: []Rule{Commands{At: "exec events/*"}}},
	}
}

func continuousIntegration() []Kind {
	ci := func(name, files string, rules ...Rule) Kind {
		return Kind{Name: name, Files: files, Format: inYAML, Stops: model.StopsCI, Rules: rules}
	}
	return []Kind{
		ci("GitHub's workflows", ".github/workflows/*.y*ml .gitea/workflows/*.y*ml .forgejo/workflows/*.y*ml",
			Code{github.ReadWorkflow, "see [GitHub Actions](#github-actions)"}),
		ci("GitHub's composite actions", "action.yml action.yaml", Code{github.ReadAction, "the same"}),
		ci("GitLab", "*.gitlab-ci.y*ml .gitlab/ci/*.y*ml .gitlab/ci/*/*.y*ml .gitlab-ci/*.y*ml .gitlab/*.y*ml",
			Jobs{
				At: "*", List: stepsOfGitLab, Steps: Commands{Template: script.Template{Open: "$[[", Close: "]]"}},
				Image: "image/name image", Variables: "variables", Inherited: inGitLab, SharesShell: true,
			},
			Paths{"**/changes|exists **/changes|exists/paths **/key/files"},
			Caches{Keys: "**/cache/key **/cache/*/key **/key/prefix"}, Variables{"variables */variables"},
			Obsolete{
				At: "**/cache/paths/* **/cache/*/paths/*", With: ".yarn/cache .yarn/berry .yarn/unplugged .yarn/install-state .pnp.",
				Reason: "only Yarn writes this",
			}),
		ci("CircleCI", ".circleci/*.y*ml",
			Jobs{
				At: "jobs/* workflows/*/jobs/*/* commands/*", List: stepsOfCircleCI, Start: startOfCircleCI, Key: "run",
				Steps: Commands{Folder: "../working_directory", Template: script.Template{Open: "<<", Close: ">>"}},
				Image: "docker/*/image", Variables: "environment", Inherited: inCircleCI,
			},
			Caches{Keys: "**/save_cache|restore_cache/key|keys", Folders: "**/save_cache/paths"}, Variables{"**/environment"},
			Listed{At: "**/pkg-manager|package-manager", With: "yarn", Cause: finding.OrbUsesYarn}),
		ci("Azure Pipelines",
			"*azure-pipelines*.y*ml .azure-pipelines/*.y*ml .azure-pipelines/*/*.y*ml .azure/*.y*ml .azuredevops/*.y*ml",
			Jobs{
				At: "**/steps/..", Key: "script", Image: "container container/image", Variables: "variables",
				List: func(job *doc.Node) []*doc.Node {
					return inOrder(job, "steps/*", "script|bash|pwsh|powershell inputs/script")
				},
				Steps: Commands{Folder: "../workingDirectory", Template: script.Template{Open: "${{", Close: "}}"}},
			},
			Paths{"trigger|pr/paths/*"}, Caches{Keys: "**/inputs/key|restoreKeys"}, Variables{"**/variables|env"}),
		ci("Bitbucket", "bitbucket-pipelines.yml",
			Jobs{
				At: "**/step", Steps: Commands{At: "script after-script"}, SharesShell: true,
				Image: "image/name image", Inherited: inJobOrFile,
			},
			Paths{"**/changesets/includePaths **/key/files"},
			Caches{Folders: "definitions/caches/* definitions/caches/*/path"}),
		ci("Travis", ".travis.yml",
			Code{readTravis, "commands are translated, each job gets Bun, and the default install is written out"},
			Caches{Folders: "cache/directories", Home: "$HOME"}),
		ci("Drone, Woodpecker", ".drone.yml .woodpecker.y*ml .woodpecker/*.y*ml",
			Jobs{At: "steps|pipeline/*", Steps: Commands{At: "commands"}, Image: "image", Variables: "environment", SharesShell: true}),
		ci("Buildkite", ".buildkite/*.y*ml",
			Jobs{At: "steps/* steps/*/steps/*", Steps: Commands{At: "command|commands"}, SharesShell: true}),
		ci("AWS CodeBuild", "buildspec*.y*ml",
			Jobs{At: ".", Steps: Commands{At: "phases/*/commands"}, Variables: "env/variables", SharesShell: true}),
		{
			Name: "Other services", Format: format{read: doc.Plain}, Stops: model.StopsCI,
			Files: "Jenkinsfile* *.jenkinsfile cloudbuild*.y*ml *appveyor.yml .semaphore/*.yml .cirrus.yml codemagic.yaml " +
				"bitrise.yml .readthedocs.y*ml .platform.app.yaml .do/app.yaml *.service",
			Rules: []Rule{Code{
				func(f *scan.File, _ string) { f.ListWithoutBun() },
				"a line that reaches a call of Bun is listed as `" + finding.NoBun.ID + "`",
			}},
		},
	}
}

func imagesAndServices() []Kind {
	service := func(name, files string, format format, rules ...Rule) Kind {
		return Kind{Name: name, Files: files, Format: format, Stops: model.StopsCI, Rules: rules}
	}
	return []Kind{
		{
			Name: "Dockerfile", Files: "[Dd]ockerfile* *[Dd]ockerfile Containerfile* *Containerfile", Is: image.IsDockerfile,
			Format: inText, Stops: model.StopsCI, Rules: []Rule{Code{image.Read, "see [Images](#images)"}},
		},
		service("Compose", "compose*.y*ml docker-compose*.y*ml *.compose.y*ml", inYAML,
			Code{image.ReadCompose, "commands are translated, each service gets Bun, and mounts follow the files"},
			Paths{"services/*/develop/watch/*/path"}, Variables{"services/*/environment"}),
		service("Netlify", "netlify.toml", inTOML,
			Commands{At: "build|dev/command|ignore context/*/command|ignore", Folder: "../base ../../build/base ../../../build/base"},
			Code{readNetlifyVariables, "`YARN_VERSION` becomes `BUN_VERSION`, and the other variables for Yarn go"}),
		service("Vercel", "vercel.json", inJSON,
			Commands{At: "installCommand|buildCommand|devCommand|ignoreCommand"},
			Code{readVercelCorepack, "may be listed as `" + finding.VercelCorepack.ID + "`"}),
		service("Amplify", "amplify.yml", inYAML,
			Jobs{
				At: ". applications/*", Start: appRootOf, SharesShell: true,
				Steps: Commands{At: "backend|frontend|test/phases/*/commands"},
			},
			Caches{Folders: "**/cache/paths"}),
		service("Amplify's project", "amplify/.config/project-config.json", inJSON, Commands{At: "*/config/BuildCommand|StartCommand"}),
		service("Render", "render.yaml render.yml", inYAML,
			Commands{At: "**/buildCommand|startCommand|preDeployCommand", Folder: "../rootDir"}, Paths{"**/buildFilter/*"}),
		service("Railway", "railway.json", inJSON, Commands{At: "**/buildCommand|startCommand|preDeployCommand"}),
		service("Firebase", "firebase.json", inJSON, Commands{At: "**/predeploy|postdeploy", Form: AnyShell}),
		service("Wrangler", "wrangler.toml", inTOML, Commands{At: "**/build/command", Folder: "../cwd"}),
		service("Snapcraft", "snap/snapcraft.yaml snapcraft.yaml", inYAML,
			Jobs{At: "parts/*", Steps: Commands{At: "override-pull|override-build"}, IsForPeople: true}),
		service("Heroku", "app.json", inJSON,
			Commands{At: "scripts/* environments/*/scripts/*"},
			Listed{At: "buildpacks/*/url", With: "nodejs", Cause: finding.Heroku}),
		{
			Name: "Procfile", Files: "Procfile Procfile.*", Format: format{doc.Strings(processes), "#"},
			Rules: []Rule{Commands{At: "*"}, Code{readProcfile, "may be listed as `" + finding.Heroku.ID + "`"}},
		},
		service("Ruby's gems", "Gemfile.lock", format{read: doc.Plain},
			Code{readGems, "jobs and images whose gems now run Bun get it, and gems that run Yarn are listed"}),
		service("Dependabot", ".github/dependabot.y*ml", inYAML,
			Code{readDependabot, "the ecosystem becomes `bun`, and what it then stops doing is listed"}),
		service("Renovate", "renovate.json* .renovaterc*", format{read: doc.Plain},
			Code{readRenovate, "the manager `bun` is added beside `npm`"}),
	}
}

func toolsAndEditors() []Kind {
	editor := func(name, files string, rules ...Rule) Kind {
		return Kind{Name: name, Files: files, Format: inJSON, Stops: model.StopsNothing, Rules: rules}
	}
	const noPlugAndPlay = "it is for Plug'n'Play, and Bun installs into node_modules"
	settings := func(at string) []Rule {
		return []Rule{
			Manager{At: at + "/*.packageManager"},
			Commands{At: at + "/*.commandLine|*.jestCommandLine|*.jestCommand", TakesArguments: true},
			Code{func(f *scan.File, base string) { readTypeScriptSDK(f, at, base, noPlugAndPlay) }, "paths into `.yarn/sdks` go"},
		}
	}
	tasks := Commands{At: "**/tasks/*/command", Folder: "../options/cwd", Arguments: "../args", Form: AnyShell}
	launch := Commands{
		At: "**/configurations/*/runtimeExecutable|command", Folder: "../cwd", Arguments: "../runtimeArgs|args", Form: AnyShell,
	}
	return []Kind{
		{Name: "Lerna", Files: "lerna.json", Format: inJSON, Rules: []Rule{
			Manager{At: "npmClient command/*/npmClient", Tool: "lerna"}, Paths{"**/ignoreChanges"},
			Code{readLernaArguments, "may be listed as `" + finding.LernaArguments.ID + "`"},
		}},
		{Name: "Nx, Turborepo", Files: "nx.json project.json turbo.json turbo.jsonc", Format: inJSON, Rules: []Rule{
			Manager{At: "cli/packageManager", Tool: "nx"}, Paths{"**/inputs|globalDependencies namedInputs/*"},
			Commands{
				At:     "targets/*/command targets/*/options/command|commands targets/*/options/commands/*/command",
				Folder: "../cwd ../../../cwd",
				Start:  inProjectRoot, Form: AnyShell, Template: script.Template{Open: "{", Close: "}"},
			},
			Code{readTaskNames, "may be listed as `" + finding.RenamedScript.ID + "`"},
		}},
		{Name: "Angular", Files: "angular.json", Format: inJSON, Rules: []Rule{Manager{At: "cli/packageManager", Tool: "@angular/cli"}}},
		{
			Name: "Tauri", Files: "tauri*.conf.json", Format: inJSON,
			Rules: []Rule{
				Commands{At: "build/before*Command build/before*Command/script", Folder: "../cwd", Start: inTauriApp, Form: AnyShell},
			},
		},
		{
			Name: "semantic-release", Files: ".releaserc .releaserc.json .releaserc.y*ml", Format: inEither,
			Rules: []Rule{
				Paths{"plugins/*/*/assets"}, Commands{At: "plugins/*/*/*Cmd", Template: script.Template{Open: "${", Close: "}"}},
			},
		},
		{
			Name: "Labeler, CodeRabbit", Files: ".github/labeler.y*ml .coderabbit.y*ml", Format: inYAML,
			Rules: []Rule{Paths{"* **/any-glob-to-any-file|path_filters"}},
		},
		{Name: "asdf", Files: ".tool-versions", Format: inText, Rules: []Rule{
			Code{readToolVersions, "Bun's version takes the place of Yarn's"},
		}},
		{Name: "mise", Files: "mise.toml .mise.toml .config/mise.toml mise/config.toml", Format: inTOML, Rules: []Rule{
			Code{readMise, "Bun's version takes the place of Yarn's"}, Commands{At: "tasks/* tasks/*/run", Folder: "../dir"},
		}},
		{
			Name: "tsconfig.json", Files: "tsconfig*.json", Is: usesPlugAndPlay, Format: inJSON,
			Rules: []Rule{Code{limitTypes, "after Plug'n'Play, `types` gets the `@types` that the workspace declares"}},
		},
		{Name: "Yarn's constraints", Files: "constraints.pro yarn.config.cjs", Format: inText, Rules: []Rule{
			Listed{Cause: finding.Constraints},
		}},
		editor("VS Code's settings", ".vscode/settings.json .vim/coc-settings.json", settings(".")...),
		editor("VS Code's workspaces", "*.code-workspace", append(settings("settings"), tasks, launch)...),
		editor("VS Code's tasks and launch", ".vscode/tasks.json .vscode/launch.json", tasks, launch),
		editor("VS Code's extensions", ".vscode/extensions.json",
			Obsolete{At: "recommendations/*", With: "arcanis.vscode-zipfs", Reason: noPlugAndPlay}),
		editor("Dev containers", ".devcontainer.json .devcontainer/devcontainer.json .devcontainer/*/devcontainer.json",
			Code{readDevContainer, "commands are translated, and the container gets Bun"}),
		editor("CodeSandbox", ".codesandbox/tasks.json",
			Jobs{At: ".", Steps: Commands{At: "setupTasks/* setupTasks|tasks/*/command"}, IsForPeople: true},
			Paths{"tasks/*/restartOn/files"}),
		editor("Claude's permissions", ".claude/settings*.json", Code{readPermissions, "allowed commands are translated"}),
		{Name: "Gitpod", Files: ".gitpod.yml", Format: inYAML, Stops: model.StopsNothing, Rules: []Rule{
			Jobs{At: "tasks/*", Steps: Commands{At: "before|init|command"}, SharesShell: true, IsForPeople: true},
		}},
		{
			Name: "Lists of files", Files: "*ignore .gitattributes CODEOWNERS", Format: inText,
			Rules: []Rule{Code{readListOfFiles, "see [Lists of files](#lists-of-files)"}},
		},
	}
}

func scriptsAndDocuments() []Kind {
	return []Kind{
		{
			Name: "Make", Files: "Makefile makefile GNUmakefile Makefile.* *.mk *.make", Format: format{doc.Plain, "#"},
			Rules: []Rule{Code{readMakefile, "recipes, a variable for `yarn`, and prerequisites follow"}},
		},
		{
			Name: "just", Files: "justfile Justfile .justfile *.just", Format: format{doc.Plain, "#"},
			Rules: []Rule{Code{readJustfile, "recipes and a variable for `yarn` follow"}},
		},
		{
			Name: "Task", Files: "[Tt]askfile*.y*ml", Format: inYAML,
			Rules: []Rule{Code{readTaskfile, "commands are translated, and sources follow the files"}},
		},
		{
			Name: "JavaScript, TypeScript", Files: "*.js *.cjs *.mjs *.ts *.cts *.mts", Is: hasWorkInCode,
			Format: format{doc.Plain, "//"},
			Rules:  []Rule{Code{readJavaScript, "see [Code](#code)"}},
		},
		{
			Name: "Documents", Files: "*.md *.mdx *.mdc *.markdown *.rst *.adoc .cursorrules .windsurfrules .clinerules",
			Is:     namesYarnAtAll,
			Format: format{read: doc.Plain}, Rules: []Rule{Code{readDocument, "see [Documents](#documents)"}},
		},
		{
			Name: "Shell scripts, git hooks", Files: "*.sh *.bash *.zsh *.command .envrc (none)", Is: isShellScript, Format: inText,
			Rules: []Rule{Code{readShellScript, "commands are translated"}},
		},
		{
			Name: "Ruby", Files: "*.rb *.rake Rakefile Fastfile (none)", Is: isRuby, Format: format{doc.Plain, "#"},
			Rules: []Rule{Code{readRuby, "plain strings for `sh`, `system` and `exec` are translated"}},
		},
		{
			Name: "Other programs", Files: "*.py *.rb *.rake Rakefile *.pl *.ps1 *.cmd *.bat *.gradle *.kts", Format: format{read: doc.Plain},
			Rules: []Rule{Code{
				func(f *scan.File, _ string) { f.GuessRuns() }, "their machines get Bun if they name a script that needs it",
			}},
		},
		{
			Name: "Any other file", Files: "(any)", Is: startsYarn, Format: format{read: doc.Strings(firstLine)},
			Rules: []Rule{Code{readFirstLine, "a first line such as `#!/usr/bin/env yarn X` is translated"}},
		},
	}
}
