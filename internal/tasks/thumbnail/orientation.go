package thumbnail

import (
	"bytes"
	"encoding/binary"
	"image"
	"io"
	"regexp"
)

// exifStart is how a JPEG and a PNG announce their EXIF data, up to its first two bytes, which give their order.
var exifStart = regexp.MustCompile(`(?:Exif\x00\x00|eXIf)(?:II|MM)`)

// orientation is the EXIF tag that says how a camera was held, from 1 to 8. Anything else leaves an image as it is.
func orientation(file io.ReaderAt) int {
	const tag, entrySize = 0x0112, 12
	head := make([]byte, 128<<10)
	n, _ := file.ReadAt(head, 0) // A short file gives what it has.
	at := exifStart.FindIndex(head[:n])
	if at == nil || at[1]+6 > n {
		return 1
	}
	exif := head[at[1]-2 : n]
	var order binary.ByteOrder = binary.BigEndian
	if bytes.HasPrefix(exif, []byte("II")) {
		order = binary.LittleEndian
	}
	first := int64(order.Uint32(exif[4:]))
	if first+2 > int64(len(exif)) {
		return 1
	}
	entries := exif[first+2:]
	for count := order.Uint16(exif[first:]); count > 0 && len(entries) >= entrySize; count, entries = count-1, entries[entrySize:] {
		if order.Uint16(entries) == tag {
			return int(order.Uint16(entries[8:]))
		}
	}
	return 1
}

// upright turns and mirrors an image as its orientation says.
func upright(from *image.RGBA, orientation int) *image.RGBA {
	if orientation < 2 || orientation > 8 {
		return from
	}
	transposed := orientation >= 5
	width, height := from.Rect.Dx(), from.Rect.Dy()
	if transposed {
		width, height = height, width
	}
	to := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			a, b := x, y
			if orientation%4 >= 2 {
				a = width - 1 - x
			}
			if orientation%4 == 3 || orientation%4 == 0 {
				b = height - 1 - y
			}
			if transposed {
				a, b = b, a
			}
			to.SetRGBA(x, y, from.RGBAAt(a, b))
		}
	}
	return to
}
