// Package finding has what the move finds: the records of usescan, and the catalogue of all that can be left for the
// user. The files whose names start with "causes" are that catalogue.
package finding

import (
	"slices"
	"strconv"
	"strings"

	"yarn2bun/internal/base/secret"
	"yarn2bun/pkg/model"
)

// Cause is one reason why something is left for the user.
type Cause struct {
	// ID never changes, since scripts rely on it.
	ID string
	// Stops is what fails first. If it is "", that depends on the place, and whoever reports the item says.
	Stops model.Stops
	// What and Advice are short clauses without a full stop. {1} and {2} stand for the details of one item.
	What, Advice string
	// Why and Remedy are whole sentences that hold for every item. The docs and --explain print them.
	Why, Remedy string
}

var catalogue []*Cause

func define(c Cause) *Cause {
	catalogue = append(catalogue, &c)
	return &c
}

// Causes returns the catalogue, in the order of the ids.
func Causes() []*Cause {
	return slices.SortedFunc(slices.Values(catalogue), func(a, b *Cause) int { return strings.Compare(a.ID, b.ID) })
}

// Item is a cause with the details of one occurrence. Equal items are one entry of the summary, with several places.
type Item struct {
	ID           string
	Stops        model.Stops
	What, Advice string
}

// With returns the item for some details.
func (c *Cause) With(details ...string) Item {
	var pairs []string
	for i, detail := range details {
		pairs = append(pairs, "{"+strconv.Itoa(i+1)+"}", detail)
	}
	fill := strings.NewReplacer(pairs...).Replace
	return Item{ID: c.ID, Stops: c.Stops, What: secret.Hide(fill(c.What)), Advice: secret.Hide(fill(c.Advice))}
}

// Stopping returns the item with what it stops, unless its cause says that.
func (i Item) Stopping(stops model.Stops) Item {
	if i.Stops == "" {
		i.Stops = stops
	}
	return i
}

// At returns the record of the item at a place.
func (i Item) At(place model.Source) *model.Todo {
	i = i.Stopping(model.StopsScript)
	return &model.Todo{ID: i.ID, Stops: i.Stops, What: i.What, Advice: i.Advice, Source: place}
}

// NameOfRoot returns what a message calls the project whose root is at a path of the repository.
func NameOfRoot(root string) string {
	if root == "." {
		return "the top of the repository"
	}
	return root
}

// OtherProjectAt returns the item for a project that stays on Yarn.
func OtherProjectAt(root string) Item {
	return OtherProject.With(NameOfRoot(root)).Stopping(model.StopsNothing)
}
