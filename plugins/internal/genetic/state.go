package genetic

import (
	"encoding/binary"
	"io"
)

// A savedSearch is followed by its classes, each a savedClass and its genes.
// Random streams follow from the generation, so they need no saving.
type savedSearch struct{ Generation, Classes int64 }

type savedClass struct {
	Count                      int32
	Links, Induced, Similarity float64
}

func (s *search) save(w io.Writer) error {
	buffer, err := binary.Append(nil, binary.NativeEndian, savedSearch{int64(s.generation), int64(len(s.classes))})
	for _, c := range s.classes {
		if err == nil {
			buffer, err = binary.Append(buffer, binary.NativeEndian, savedClass{c.count, c.sums.links, c.sums.induced, c.sums.similarity})
		}
		if err == nil {
			buffer, err = binary.Append(buffer, binary.NativeEndian, c.genes)
		}
		if err == nil {
			_, err = w.Write(buffer)
		}
		buffer = buffer[:0]
	}
	return err
}

// restore gives a search that has not begun the state that save wrote.
func (s *search) restore(r io.Reader) error {
	var saved savedSearch
	if err := binary.Read(r, binary.NativeEndian, &saved); err != nil {
		return err
	}
	var classes []class
	buffer := make([]byte, 2*s.genes)
	for range saved.Classes {
		var c savedClass
		if err := binary.Read(r, binary.NativeEndian, &c); err != nil {
			return err
		}
		if _, err := io.ReadFull(r, buffer); err != nil {
			return err
		}
		g := s.genomes.take()
		if _, err := binary.Decode(buffer, binary.NativeEndian, g.genes); err != nil {
			return err
		}
		g.sums = sums{c.Links, c.Induced, c.Similarity}
		restored := s.newClass(g, c.Count)
		restored.score = s.scores(g.sums).Total
		classes = append(classes, restored)
	}
	s.generation = int(saved.Generation)
	s.renew([][]class{classes})
	return nil
}
