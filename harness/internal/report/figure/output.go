package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgsvg"
)

func painted(c color.RGBA) bool { return c.A != 0 }

func (s *sheet) svg() ([]byte, error) {
	width, height := vg.Length(s.width+2*margin), vg.Length(s.height+2*margin)
	canvas := vgsvg.New(width, height)
	place := func(p point) vg.Point {
		return vg.Point{X: vg.Length(p.x + margin), Y: height - vg.Length(p.y+margin)}
	}
	canvas.SetColor(white)
	canvas.Fill(vg.Rectangle{Max: vg.Point{X: width, Y: height}}.Path())
	for _, p := range s.paths {
		var outline vg.Path
		outline.Move(place(p.points[0]))
		for _, at := range p.points[1:] {
			outline.Line(place(at))
		}
		if p.closed {
			outline.Close()
		}
		if painted(p.fill) {
			canvas.SetColor(p.fill)
			canvas.Fill(outline)
		}
		if painted(p.stroke) {
			canvas.SetColor(p.stroke)
			canvas.SetLineWidth(vg.Length(p.width))
			canvas.Stroke(outline)
		}
	}
	for _, w := range s.words {
		canvas.SetColor(w.color)
		canvas.FillString(face(w.size), place(point{w.at.x, w.baseline()}), w.text)
	}
	var out bytes.Buffer
	_, err := canvas.WriteTo(&out)
	return s.holdWidths(out.Bytes()), err
}

// holdWidths makes each text as wide as it was measured in whatever font the
// viewer has. A user's text cannot match the markup sought, as it is escaped.
func (s *sheet) holdWidths(svg []byte) []byte {
	const family = `style="font-family:Liberation Sans`
	svg = bytes.ReplaceAll(svg, []byte(family), []byte(family+",Arial,Helvetica,sans-serif"))
	parts := bytes.Split(svg, []byte("<text "))
	out := slices.Clone(parts[0])
	for i, w := range s.words {
		out = fmt.Appendf(out, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" %s`, w.width, parts[i+1])
	}
	return out
}

// pdf uses gonum/plot's PDF library directly, because vgpdf can only write
// Windows-1252, which has no Greek.
func (s *sheet) pdf(title string) ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.width + 2*margin, Ht: s.height + 2*margin}})
	// Equal studies give equal files.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetTitle(drawable(title), true)
	// The library writes into the font's bytes as it makes the subset.
	doc.AddUTF8FontFromBytes("sans", "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	for _, p := range s.paths {
		style := ""
		if painted(p.fill) {
			doc.SetFillColor(int(p.fill.R), int(p.fill.G), int(p.fill.B))
			style += "F"
		}
		if painted(p.stroke) {
			doc.SetDrawColor(int(p.stroke.R), int(p.stroke.G), int(p.stroke.B))
			doc.SetLineWidth(p.width)
			style += "D"
		}
		doc.MoveTo(p.points[0].x+margin, p.points[0].y+margin)
		for _, at := range p.points[1:] {
			doc.LineTo(at.x+margin, at.y+margin)
		}
		if p.closed {
			doc.ClosePath()
		}
		doc.DrawPath(style)
	}
	for _, w := range s.words {
		doc.SetFont("sans", "", w.size)
		doc.SetTextColor(int(w.color.R), int(w.color.G), int(w.color.B))
		doc.Text(w.at.x+margin, w.baseline()+margin, drawable(w.text))
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	return out.Bytes(), err
}

// drawable puts a box for each character that the font lacks.
func drawable(text string) string {
	return strings.Map(func(r rune) rune {
		if (r >= ' ' && r <= '~') || hasGlyph(r) {
			return r
		}
		return '□'
	}, text)
}
