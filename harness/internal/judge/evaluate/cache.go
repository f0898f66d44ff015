package evaluate

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"

	"github.com/nabench/nabench/harness/internal/input/format/alignfile"
	"github.com/nabench/nabench/harness/internal/judge/measure"
	"github.com/nabench/nabench/harness/internal/store"
)

// NullableScores is Scores for JSON, in which an undefined score is null.
type NullableScores map[measure.Measure]*float64

// Nullable converts scores for JSON.
func Nullable(scores measure.Scores) NullableScores {
	nullable := NullableScores{}
	for m, value := range scores {
		nullable[m] = nil
		if !math.IsNaN(value) {
			nullable[m] = &value
		}
	}
	return nullable
}

func (n NullableScores) scores() measure.Scores {
	scores := measure.Scores{}
	for m, value := range n {
		scores[m] = math.NaN()
		if value != nil {
			scores[m] = *value
		}
	}
	return scores
}

// A cachedResult is a file of the folder's score cache.
type cachedResult struct {
	Scores   NullableScores `json:"scores"`
	PValues  NullableScores `json:"p_values"`
	Warnings []string       `json:"warnings"`
	// Seal ties the numbers to their question, so that a damaged or misplaced
	// file is computed again instead of believed.
	Seal string `json:"seal"`
}

func (c cachedResult) seal(question string) string {
	return store.Checksum(fmt.Append(nil, question, c.Scores.scores(), c.PValues.scores(), c.Warnings))
}

// score fills in s, from the cache where it can.
func (e *Evaluation) score(ctx context.Context, s *Scored, null measure.Null) (warnings []string, err error) {
	a, err := e.derive(ctx, s)
	if err != nil || s.Status != store.OK {
		return nil, err
	}
	var text bytes.Buffer
	if err := alignfile.Write(&text, s.Subject.Networks, a); err != nil {
		return nil, err
	}
	content := store.Checksum(text.Bytes())
	if s.File == "" {
		s.File = "derived/" + content[:24] + ".tsv"
		if stored, err := os.ReadFile(e.Folder.Path(s.File)); err != nil || !bytes.Equal(stored, text.Bytes()) {
			if err := e.Folder.Write(s.File, text.Bytes()); err != nil {
				return nil, err
			}
		}
	}
	question := fmt.Sprintln(measure.Version, s.Subject.setSHA256, s.Subject.positions, content, null.Draws, null.Seed)
	name := "scores/" + store.Checksum([]byte(question))[:24] + ".json"
	cached, err := store.ReadJSON[cachedResult](e.Folder, name)
	if err != nil || cached.Seal != cached.seal(question) {
		result, err := s.Subject.Scorer.Test(ctx, a, null)
		if err != nil {
			return nil, err
		}
		cached = cachedResult{Scores: Nullable(result.Scores), PValues: Nullable(result.PValues), Warnings: result.Warnings}
		cached.Seal = cached.seal(question)
		if err := store.WriteJSON(e.Folder, name, cached); err != nil {
			return nil, err
		}
	}
	s.Scores, s.PValues = cached.Scores.scores(), cached.PValues.scores()
	return cached.Warnings, nil
}
