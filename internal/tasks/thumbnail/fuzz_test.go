package thumbnail

import (
	"bytes"
	"image"
	"testing"
)

// FuzzOrientation checks that whatever the EXIF data says, an image keeps its pixels.
func FuzzOrientation(f *testing.F) {
	f.Add([]byte("Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00"))
	f.Add([]byte("eXIfII\x2a\x00\x08\x00\x00\x00\x01\x00\x12\x01\x03\x00\x01\x00\x00\x00\x03\x00\x00\x00"))
	picture := image.NewRGBA(image.Rect(0, 0, 3, 2))
	picture.Pix = bytes.Repeat([]byte{255}, len(picture.Pix))
	f.Fuzz(func(t *testing.T, file []byte) {
		if turned := upright(picture, orientation(section(file))); !bytes.Equal(turned.Pix, picture.Pix) {
			t.Fatalf("the pixels became %v", turned.Pix)
		}
	})
}
