package pipeline

import (
	"yarn2bun/internal/project/decide"
	"yarn2bun/internal/project/migrate"
)

// Migrate writes bun.lock, and the edits if they are asked for, all together or not at all.
func (p *Project) Migrate(request migrate.Request) (*migrate.Outcome, error) {
	converted, err := p.converted()
	if err != nil {
		return nil, err
	}
	if !request.Fix {
		p.WarnOfEdits(migrate.CanEdit(p.dir, p.s.Edits))
		converted.Warnings = p.s.Warnings
	}
	converted.ForbiddenScripts = decide.ForbiddenScripts(p.root(), converted.Graph, p.target(), p.config)
	migration, err := migrate.Convert(converted, request)
	if err != nil {
		return nil, err
	}
	return migration.Run()
}

// converted prints the project's bun.lock.
func (p *Project) converted() (*migrate.Project, error) {
	text, g, err := p.Emit()
	if err != nil {
		return nil, err
	}
	return &migrate.Project{Dir: p.dir, Dialect: p.dialect(), Lockfile: text, Graph: g, Edits: p.s.Edits, Warnings: p.s.Warnings}, nil
}
