package handlers

import (
	"cmp"
	"fmt"
	"io"
	"mime"
	"net/http"
	"regexp"
	"strings"

	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"

	"todolist/domain"
	"todolist/internal/tasks"
	"todolist/views"
	"todolist/views/route"
)

func attach(r *request) error {
	id, err := r.id()
	if err == nil {
		err = r.Tasks.MayAttach(r.ctx, r.caller(), id, 0)
	}
	if err != nil {
		return err
	}
	added, err := r.Tasks.Attach(r.ctx, r.caller(), id, r.files, true)
	if err != nil {
		return err
	}
	if r.quiet() {
		return r.c.SendStatus(fiber.StatusNoContent)
	}
	return r.returnTo(r.place().OpenOnPage(route.Task, id), &views.Flash{Key: "flash.attached", Count: len(added)})
}

func attachmentRemove(r *request) error {
	id, err := r.id()
	if err != nil {
		return err
	}
	outcome, err := r.Tasks.RemoveAttachment(r.ctx, r.caller(), id)
	if err != nil {
		return err
	}
	return r.report(r.originPlace().OpenOnPage(route.Task, outcome.Changed[0]), "flash.file_removed", outcome)
}

func (r *request) attachment() (*domain.Attachment, error) {
	id, err := r.id()
	if err != nil {
		return nil, err
	}
	return r.reader.Attachment(r.ctx, id)
}

func attachmentContent(r *request) error {
	attachment, err := r.attachment()
	if err != nil {
		return err
	}
	return r.sendFile(r.c, r.user().ID, r.reader, attachment)
}

func attachmentThumbnail(r *request) error {
	attachment, err := r.attachment()
	if err != nil || !attachment.File.IsImage() {
		return cmp.Or(err, domain.ErrNotFound)
	}
	large := r.c.Query(views.LargeName) != ""
	if unchanged(r.c, fmt.Sprintf(`"%s-%t"`, attachment.File.SHA256, large)) {
		return nil
	}
	picture, err := r.reader.Thumbnail(r.ctx, attachment, large)
	if err != nil {
		return err
	}
	r.c.Set(fiber.HeaderContentType, http.DetectContentType(picture))
	return r.c.Send(picture)
}

// unchanged answers a client that has this version. A browser must ask each time, so that the voter is asked too.
func unchanged(c *fiber.Ctx, etag string) bool {
	c.Set(fiber.HeaderETag, etag)
	c.Set(fiber.HeaderCacheControl, "private, no-cache")
	c.Set(fiber.HeaderContentSecurityPolicy, "default-src 'none'; sandbox")
	c.Set(fiber.HeaderCrossOriginResourcePolicy, "same-origin")
	if has := c.Get(fiber.HeaderIfNoneMatch); has != "*" && !strings.Contains(has, etag) {
		return false
	}
	c.Status(fiber.StatusNotModified)
	return true
}

// sendFile streams an attachment, or the one range of it that is asked for. Only an image is shown inline. Anything
// else is a download with no type, so that no browser runs it.
func (s *Server) sendFile(c *fiber.Ctx, userID int64, reader *tasks.Reader, attachment *domain.Attachment) error {
	if err := (&request{Server: s, c: c}).occupy(&s.quotas.files, userID); err != nil {
		return err
	}
	file, etag := attachment.File, `"`+attachment.File.SHA256+`"`
	if unchanged(c, etag) {
		return nil
	}
	first, last := int64(0), file.Size-1
	// Several ranges, another unit, or a range of another version get the whole file.
	if wanted := c.Get(fiber.HeaderRange); oneRange.MatchString(wanted) && cmp.Or(c.Get(fiber.HeaderIfRange), etag) == etag {
		from, to, err := fasthttp.ParseByteRange([]byte(wanted), int(file.Size))
		if err != nil || from > to {
			c.Status(fiber.StatusRequestedRangeNotSatisfiable).Set(fiber.HeaderContentRange, fmt.Sprint("bytes */", file.Size))
			return nil //nolint:nilerr // The status says it.
		}
		first, last = int64(from), int64(to)
		c.Status(fiber.StatusPartialContent).Set(fiber.HeaderContentRange, fmt.Sprintf("bytes %d-%d/%d", first, last, file.Size))
	}
	disposition, mediaType := "attachment", fiber.MIMEOctetStream
	if file.IsImage() {
		disposition, mediaType = "inline", file.MediaType
	}
	c.Set(fiber.HeaderAcceptRanges, "bytes")
	c.Set(fiber.HeaderContentType, mediaType)
	c.Set(fiber.HeaderContentDisposition, mime.FormatMediaType(disposition, map[string]string{"filename": attachment.Name}))
	length := last - first + 1
	c.Response().SetBodyStream(steadyBody{io.NopCloser(reader.Open(attachment, first, length)), c.Context().Conn()}, int(length))
	return nil
}

var oneRange = regexp.MustCompile(`^bytes=(\d+-\d*|-\d+)$`)
