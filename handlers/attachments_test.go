package handlers_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"mime"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"todolist/domain"
	"todolist/handlers"
	"todolist/internal/app"
	"todolist/internal/tasks"
	"todolist/internal/testkit/apptest"
)

const fileNames = "#pane-files li > a > bdi"

func filePath(id int64, rest string) string { return fmt.Sprint("/attachments/", id, rest) }

// noise is the same in every run, and no two of its chunks are alike.
func noise(size int) string {
	content := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{}).Read(content)
	return string(content)
}

func withFileLimits(perFile, total int64) apptest.Options {
	return apptest.Options{Configure: func(c *app.Config) {
		c.FileLimits = domain.FileLimits{PerFile: perFile * domain.Megabyte, Total: total * domain.Megabyte}
	}}
}

func TestThePlainFormAttachesFilesThatOthersSeeLive(t *testing.T) {
	s := newTeam(t)
	id := s.AddTask(s.owner, "Subject", fields{"content": "![](attachment:a%20plan.png) [the notes](attachment:notes.txt) [lost](attachment:none)"})
	c, path := s.SignIn("member"), taskPath(id, "/attachments")
	stream := s.SignIn("owner").Watch("detail "+taskPath(id, ""), "list /tasks")
	for range 2 {
		equal(t, "the message", c.Upload(path, "a plan.png", apptest.PNG(30, 20), "notes.txt", noise(1500)).Follow().Flash(), "2 files attached.")
	}
	r := c.Upload(path, "notes.txt", "Other notes").Follow()
	shows(t, "the files", r.Texts(fileNames), "a plan.png", "notes.txt", "notes (2).txt")
	contains(t, "about one", r.Find("#file-2 .hint").Text(), "2 kB · member")
	equal(t, "the picture in the notes", r.Find("#pane-content img[width='30']").AttrOr("src", ""), filePath(1, "/thumbnail?large=1"))
	shows(t, "the links in the notes", r.Texts("#pane-content a[download]"), "the notes")
	equal(t, "stored files", s.count("files"), 3)
	stream.Await("detail "+taskPath(id, ""), "notes (2).txt")
	stream.Await("list /tasks", "Attachments 3")
	shows(t, "with no file", c.Upload(path).Expect(http.StatusUnprocessableEntity).Texts("#attach .problem"), saying(domain.NoFile, 0))

	other := s.AddTask(s.owner, "Other", fields{"content": "![](attachment:a%20plan.png)"})
	equal(t, "pictures in another task's notes", c.Get(taskPath(other, "")).Find("#pane img").Length(), 0)
}

func TestOnlyADecodedImageIsServedInlineAndANameStaysText(t *testing.T) {
	s := newTeam(t)
	task, c := s.AddTask(s.owner, "Subject"), s.SignIn("member")
	const script = "<script>alert(1)</script>"
	for _, file := range []struct{ name, content, disposition, mediaType string }{
		{"picture.html", apptest.PNG(2, 2), "inline", "image/png"},
		{"page.png", "<html>" + script, "attachment", "application/octet-stream"},
		{"drawing.svg", `<svg xmlns="http://www.w3.org/2000/svg">` + script + "</svg>", "attachment", "application/octet-stream"},
		{"begins.gif", "GIF89a\x01\x00\x01\x00" + script, "attachment", "application/octet-stream"},
		{`"><img src=x>; é 日本.pdf`, "", "attachment", "application/octet-stream"},
	} {
		id := s.Attach(s.owner, task, file.name, file.content)
		r := c.Get(filePath(id, "")).Expect(http.StatusOK)
		disposition, params, err := mime.ParseMediaType(r.Header.Get("Content-Disposition"))
		apptest.Check(t, err)
		equal(t, "the answer", fmt.Sprint(disposition, params["filename"], r.Header.Get("Content-Type"), r.Body), file.disposition+file.name+file.mediaType+file.content)
		equal(t, "sniffing", r.Header.Get("X-Content-Type-Options"), "nosniff")
		equal(t, file.name+" has a thumbnail", c.Get(filePath(id, "/thumbnail")).Status == http.StatusOK, file.disposition == "inline")
		shows(t, "its name", c.Get(taskPath(task, "")).Texts(fmt.Sprint("#file-", id, "-name")), file.name)
	}
}

func TestAFileIsServedByRangesAndOnlyWhenItIsNew(t *testing.T) {
	s := newTeam(t)
	const size = 600_000
	content, c := noise(size), s.SignIn("member")
	path := filePath(s.Attach(s.owner, s.AddTask(s.owner, "Subject"), "a.bin", content), "")
	etag := c.Get(path).Header.Get("ETag")
	equal(t, "the body when unchanged", c.With("If-None-Match", etag).Get(path).Expect(http.StatusNotModified).Body, "")
	for wanted, part := range map[string][2]int{"0-0": {0, 1}, "262143-524288": {262143, 524289}, "-10": {size - 10, size}, "524288-": {524288, size}, "5-9999999": {5, size}} {
		r := c.With("Range", "bytes="+wanted, "If-Range", etag).Get(path).Expect(http.StatusPartialContent)
		equal(t, "the range "+wanted, r.Header.Get("Content-Range"), fmt.Sprintf("bytes %d-%d/%d", part[0], part[1]-1, size))
		equal(t, "the content of "+wanted, r.Body == content[part[0]:part[1]], true)
	}
	c.With("Range", "bytes=600000-").Get(path).Expect(http.StatusRequestedRangeNotSatisfiable)
	equal(t, "a range of another version is the whole", c.With("Range", "bytes=0-0", "If-Range", `"old"`).Get(path).Body == content, true)
}

// rawHead begins a request in the client's session.
func (s *team) rawHead(c *apptest.Client, line string) string {
	head := line + " HTTP/1.1\r\nHost: a\r\n"
	for _, cookie := range c.HTTP.Jar.Cookies(apptest.Must(url.Parse(s.URL))(s.t)) {
		head += "Cookie: " + cookie.String() + "\r\n"
	}
	return head
}

func (s *team) beginUpload(c *apptest.Client, task int64, length int, sent string) net.Conn {
	return s.raw(s.rawHead(c, "POST "+taskPath(task, "/attachments")) +
		fmt.Sprintf("Content-Type: %s\r\nContent-Length: %d\r\n\r\n%s", apptest.MultipartType, length, sent))
}

func TestFilesPastALimitAreRefusedEarlyAndWhole(t *testing.T) {
	s := newTeam(t, withFileLimits(1, 2))
	task, c := s.AddTask(s.owner, "Subject"), s.SignIn("member")
	refusal := func(files ...string) string {
		return c.Upload(taskPath(task, "/attachments"), files...).Expect(http.StatusUnprocessableEntity).Find("#attach .problem").Text()
	}
	// The answer comes though the file never does.
	expectRawAnswer(t, s.beginUpload(c, task, 5_000_000, ""), http.StatusUnprocessableEntity, saying(domain.FileTooLarge, 1))
	equal(t, "one byte too many", refusal("small.txt", "a", "a.bin", noise(1_000_001)), saying(domain.FileTooLarge, 1))
	// Only its head says how large it is: there is nothing to decode.
	equal(t, "too many pixels", refusal("a.gif", "GIF89a\x10\x27\x10\x27\x00\x00\x00"), saying(domain.TooManyPixels, domain.MaxMegapixels))
	equal(t, "files after the refusals", s.count("files"), 0)

	s.Attach(s.owner, task, "a.bin", noise(1_000_000))
	statuses := together(3, func(i int) *apptest.Response {
		return c.Upload(taskPath(task, "/attachments"), fmt.Sprint(i), noise(1_000_000))
	})
	equal(t, "uploads that got the last of the room", statuses[http.StatusFound], 1)
	equal(t, "with no room", refusal("small.txt", "a"), saying(domain.StorageFull, 2))
	equal(t, "files", s.count("files"), 2)
}

func TestSlowClientsHoldNoDatabaseConnectionAndLeaveNothing(t *testing.T) {
	s := newTeam(t)
	task, c := s.AddTask(s.owner, "Subject"), s.SignIn("member")
	id := s.Attach(s.owner, task, "large.bin", strings.Repeat("a", 12_000_000))
	download := s.raw(s.rawHead(c, "GET "+filePath(id, "")) + "\r\n")
	equal(t, "the download's start", apptest.Must(bufio.NewReader(download).ReadString('\r'))(t), "HTTP/1.1 200 OK\r")
	body := apptest.Multipart(c.CSRF(), "cut.bin", noise(900_000))
	upload := s.beginUpload(c, task, len(body), body[:600_000])
	s.awaitLoad("the upload is under way, and the database is left alone", func(load handlers.Load) bool {
		return load.Uploads == 1 && s.Store.PoolStats().InUse == 0
	})
	apptest.Check(t, upload.Close())
	s.awaitLoad("the upload has ended", func(load handlers.Load) bool { return load.Uploads == 0 })
	equal(t, "files", s.count("files"), 1)
}

func TestARemovedFileComesBackUntilThePurgeFreesItsRoom(t *testing.T) {
	s := newTeam(t)
	task, c := s.AddTask(s.owner, "Subject"), s.SignIn("member")
	own, others := s.Attach(s.member, task, "own.txt", "Own"), s.Attach(s.owner, task, "others.txt", "Others")
	shows(t, "what a member may remove", c.Get(taskPath(task, "")).Texts("#pane-files li:has(form) > a > bdi"), "own.txt")
	undo := c.Post(filePath(own, "/remove")).Follow().Form("/tasks/undo")
	c.Get(filePath(own, "")).Expect(http.StatusNotFound)
	undo.Submit()
	equal(t, "after the undo", c.Get(filePath(own, "")).Body, "Own")

	s.SignIn("owner").Post(filePath(own, "/remove")).Expect(http.StatusFound)
	copied := apptest.Must(s.Tasks.Duplicate(t.Context(), tasks.Caller{User: s.owner}, task))(t).Changed[0]
	s.Apply(s.owner, task, domain.Delete)
	c.Get(filePath(others, "")).Expect(http.StatusNotFound)
	purge := func() {
		s.Clock.Advance(domain.TrashLifetime)
		apptest.Check(t, s.Tasks.Purge(t.Context()))
	}
	purge()
	c = s.SignIn("member")
	equal(t, "the copy's file", c.Get(c.Get(taskPath(copied, "")).Find("#pane-files a").AttrOr("href", "")).Body, "Others")
	equal(t, "chunks", s.count("file_chunks"), 1)
	s.Apply(s.owner, copied, domain.Delete)
	purge()
	equal(t, "chunks in the end", s.count("file_chunks"), 0)
}

func TestTheZipExportImportsBackEqualWithItsFiles(t *testing.T) {
	from := newTeam(t)
	task := from.AddTask(from.owner, "Subject", fields{"content": "![](attachment:a.png)"})
	files := []string{"a.png", apptest.PNG(3, 2), "A.PNG", "", `é "?*.bin`, noise(300_000)}
	for file := range slices.Chunk(files, 2) {
		from.Attach(from.member, task, file[0], file[1])
	}
	const path = "/export?view=all&format="
	source := from.SignIn("admin")

	to := &team{Server: apptest.New(t), t: t}
	for name, role := range map[string]domain.Role{"member": domain.RoleUser, "admin": domain.RoleAdmin, "owner": domain.RoleUser} {
		to.AddUser(name, role)
	}
	admin := to.SignIn("admin")
	contains(t, "the JSON alone", uploadText(to.upload(admin, "a.json", source.Get(path+"json").Body)), "The file “a.png” is not in the export")
	for _, says := range []string{"Imported 1 task (todolist zip). With 3 files.", "1 is here already"} {
		contains(t, "the result", uploadText(to.importFile(admin, "a.zip", source.Get(path+"zip").Body)), says)
	}
	equal(t, "the tasks", fmt.Sprint(exportedTasks(t, admin.Get(path+"json"))), fmt.Sprint(exportedTasks(t, source.Get(path+"json"))))
	for i := range len(files) / 2 {
		equal(t, "the content of "+files[2*i], admin.Get(filePath(int64(i+1), "")).Body == files[2*i+1], true)
	}
	equal(t, "pictures in the notes", admin.Get(taskPath(1, "")).Find("#pane-content img").Length(), 1)
}
