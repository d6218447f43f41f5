package apptest

import (
	"bytes"
	"image"
	"image/png"
	"io"
	"mime/multipart"
	"net/http"
	"strings"

	"todolist/domain"
	"todolist/internal/tasks"
)

// File is one that has been received.
func File(name, content string) tasks.NewFile {
	return tasks.NewFile{Name: name, Content: io.NewSectionReader(strings.NewReader(content), 0, int64(len(content)))}
}

// PNG is a black picture.
func PNG(width, height int) string {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewGray(image.Rect(0, 0, width, height))) // A buffer takes everything.
	return file.String()
}

// Attach adds a file to a task, and returns the attachment's id.
func (s *Server) Attach(author *domain.User, taskID int64, name, content string) int64 {
	s.t.Helper()
	return Must(s.Tasks.Attach(s.t.Context(), tasks.Caller{User: author}, taskID, []tasks.NewFile{File(name, content)}, false))(s.t)[0].ID
}

// Boundary separates the parts of a [Multipart] body, whose type is MultipartType.
const (
	Boundary      = "boundary-of-the-parts"
	MultipartType = "multipart/form-data; boundary=" + Boundary
)

// Multipart is the body of a form with a CSRF token, unless that is empty, and with files given as name, content, name…
func Multipart(csrf string, files ...string) string {
	var body strings.Builder // It takes everything, so nothing below can fail.
	form := multipart.NewWriter(&body)
	_ = form.SetBoundary(Boundary)
	if csrf != "" {
		_ = form.WriteField("_csrf_token", csrf)
	}
	for i := 0; i < len(files); i += 2 {
		part, _ := form.CreateFormFile("file", files[i])
		_, _ = io.WriteString(part, files[i+1])
	}
	_ = form.Close()
	return body.String()
}

// Upload posts files, as in [Multipart].
func (c *Client) Upload(path string, files ...string) *Response {
	c.server.t.Helper()
	return c.Send(c.NewRequest(http.MethodPost, path, MultipartType, Multipart(c.CSRF(), files...)))
}
