package thumbnail

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

// photo is 2,000 by 1,000 pixels, white in its top left corner, with that orientation and a place in its EXIF data.
func photo(t *testing.T, orientation byte) []byte {
	picture := image.NewGray(image.Rect(0, 0, 2000, 1000))
	draw.Draw(picture, image.Rect(0, 0, 400, 400), image.White, image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := jpeg.Encode(&file, picture, nil); err != nil {
		t.Fatal(err)
	}
	exif := append([]byte("Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00"), orientation)
	exif = append(exif, "\x00\x00\x00\x00\x00\x00GPS 48.85 2.35"...)
	return slices.Concat(file.Bytes()[:2], []byte{0xff, 0xe1, 0, byte(len(exif) + 2)}, exif, file.Bytes()[2:]) //nolint:gosec // It is short.
}

func section(file []byte) *io.SectionReader {
	return io.NewSectionReader(bytes.NewReader(file), 0, int64(len(file)))
}

func TestThumbnailsAreUprightAndCarryNoMetadata(t *testing.T) {
	for i, want := range []string{
		"1600x800 top left", "1600x800 top right", "1600x800 bottom right", "1600x800 bottom left",
		"800x1600 top left", "800x1600 top right", "800x1600 bottom right", "800x1600 bottom left", "1600x800 top left",
	} {
		made, err := Make(t.Context(), section(photo(t, byte(i+1))))
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range [][]byte{made.Small, made.Large} {
			picture, _, err := image.Decode(bytes.NewReader(file))
			if err != nil {
				t.Fatal(err)
			}
			got, end := fmt.Sprint(made.Width, "x", made.Height), picture.Bounds().Max.Sub(image.Pt(5, 5))
			for corner, at := range map[string]image.Point{" top left": {5, 5}, " top right": {end.X, 5}, " bottom left": {5, end.Y}, " bottom right": end} {
				if color.GrayModel.Convert(picture.At(at.X, at.Y)).(color.Gray).Y > 128 {
					got += corner
				}
			}
			if got != want || bytes.Contains(file, []byte("Exif")) || bytes.Contains(file, []byte("GPS")) {
				t.Errorf("orientation %d gives %q, want %q and no metadata", i+1, got, want)
			}
		}
	}
}

func TestDamagedEXIFDataNeverLosesTheImage(t *testing.T) {
	file, random := photo(t, 6), rand.New(rand.NewPCG(1, 1)) //nolint:gosec // Every run tries the same cases.
	for range 2000 {
		head := slices.Clone(file[:random.IntN(60)+1])
		head[random.IntN(len(head))] = byte(random.Uint32() & 0xff)
		turned := upright(image.NewRGBA(image.Rect(0, 0, 3, 2)), orientation(section(head))).Bounds().Size()
		if turned.X*turned.Y != 6 {
			t.Fatalf("%q gives an image of %v", head, turned)
		}
	}
}
