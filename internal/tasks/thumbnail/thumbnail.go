// Package thumbnail makes the copies of an image that pages show. They are upright, and hold nothing but pixels.
package thumbnail

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	_ "image/gif" // It registers its decoder.
	"image/jpeg"
	"image/png"
	"io"
	"runtime/debug"

	"golang.org/x/image/draw"
	_ "golang.org/x/image/webp" // It registers its decoder.

	"todolist/domain"
)

// The longest side of each copy, in pixels.
const (
	smallSide = 400
	largeSide = 1600
)

// ErrTooManyPixels is for an image that is not decoded, because that would take too much memory.
var ErrTooManyPixels = errors.New("the image has too many pixels")

// Thumbnails are each a JPEG or a PNG. The width and the height are the large one's.
type Thumbnails struct {
	Small, Large  []byte
	Width, Height int
}

// decoding lets one image at a time be in memory.
var decoding = make(chan struct{}, 1)

// Make returns nothing for a file that is not a whole PNG, JPEG, GIF or WebP image.
func Make(ctx context.Context, file *io.SectionReader) (Thumbnails, error) {
	from := func() io.Reader { return bufio.NewReader(io.NewSectionReader(file, 0, file.Size())) }
	config, format, err := image.DecodeConfig(from())
	if err != nil || config.Width < 1 || config.Height < 1 {
		return Thumbnails{}, nil //nolint:nilerr // It is some other kind of file.
	}
	pixels := int64(config.Width) * int64(config.Height)
	if config.ColorModel == color.RGBA64Model || config.ColorModel == color.NRGBA64Model {
		pixels *= 2
	}
	if pixels > domain.MaxMegapixels*1_000_000 {
		return Thumbnails{}, ErrTooManyPixels
	}
	select {
	case decoding <- struct{}{}:
		defer func() { <-decoding }()
	case <-ctx.Done():
		return Thumbnails{}, ctx.Err()
	}
	if pixels > largeSide*largeSide {
		defer debug.FreeOSMemory()
	}
	whole, _, err := image.Decode(from())
	if err != nil || whole.Bounds().Empty() {
		return Thumbnails{}, nil //nolint:nilerr // A broken image is still a file.
	}
	large := upright(shrink(whole, largeSide), orientation(file))
	made := Thumbnails{Width: large.Rect.Dx(), Height: large.Rect.Dy()}
	photo := (format == "jpeg" || format == "webp") && large.Opaque()
	if made.Large, err = encode(large, photo); err == nil {
		made.Small, err = encode(shrink(large, smallSide), photo)
	}
	return made, err
}

// shrink fits an image in a square. It goes through twice that size, which averages neighbouring pixels without the
// large buffer that the library's finer filters need.
func shrink(from image.Image, side int) *image.RGBA {
	size := from.Bounds().Size()
	longest := max(size.X, size.Y)
	if longest > 3*side {
		return shrink(scale(from, size, 2*side, longest), side)
	}
	return scale(from, size, min(side, longest), longest)
}

func scale(from image.Image, size image.Point, side, longest int) *image.RGBA {
	to := image.NewRGBA(image.Rect(0, 0, max(1, size.X*side/longest), max(1, size.Y*side/longest)))
	draw.ApproxBiLinear.Scale(to, to.Rect, from, from.Bounds(), draw.Src, nil)
	return to
}

func encode(picture image.Image, photo bool) ([]byte, error) {
	var out bytes.Buffer
	if photo {
		err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: 85})
		return out.Bytes(), err
	}
	err := png.Encode(&out, picture)
	return out.Bytes(), err
}
