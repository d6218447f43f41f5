package api

import (
	"net/http"
	"reflect"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/gofiber/fiber/v2"
)

// document describes what [register] does around an operation: its path's parameter, its headers and its answers.
func document[Out any](schemas huma.Registry, op operation) huma.Operation {
	text := &huma.Schema{Type: huma.TypeString}
	content := func(mediaType string, of reflect.Type) map[string]*huma.MediaType {
		return map[string]*huma.MediaType{mediaType: {Schema: schemas.Schema(of, true, "")}}
	}
	success := &huma.Response{Description: http.StatusText(op.status), Headers: map[string]*huma.Param{}}
	subject, _, _ := strings.Cut(op.path[1:], "/")
	declared := huma.Operation{
		OperationID: op.id, Method: op.method, Path: op.path, Summary: op.summary, Tags: []string{subject}, DefaultStatus: op.status,
		// The server has read the body by now, within its own limits.
		MaxBodyBytes: -1, BodyReadTimeout: -1,
		Responses: map[string]*huma.Response{
			strconv.Itoa(op.status): success,
			"default":               {Description: "A problem", Content: content(problemType, reflect.TypeFor[Problem]())},
		},
	}
	header := func(name, description string) {
		declared.Parameters = append(declared.Parameters, &huma.Param{Name: name, In: "header", Description: description, Schema: text})
	}

	var out Out
	_, single := any(out).(resource)
	if _, empty := any(out).(none); !empty {
		success.Content = content(fiber.MIMEApplicationJSON, reflect.TypeFor[Out]())
	}
	if single {
		success.Headers[fiber.HeaderETag] = &huma.Param{Schema: text}
	}
	if strings.Contains(op.path, "{id}") {
		id := &huma.Schema{Type: huma.TypeInteger, Format: "int64"}
		declared.Parameters = append(declared.Parameters, &huma.Param{Name: "id", In: "path", Required: true, Schema: id})
	}
	switch {
	case op.status == http.StatusCreated:
		success.Headers[fiber.HeaderLocation] = &huma.Param{Schema: text}
	case op.method != http.MethodGet:
		header(fiber.HeaderIfMatch, "An ETag. If the subject has changed since, nothing is done and the answer is 412.")
	case single:
		header(fiber.HeaderIfNoneMatch, "An ETag. If the subject has not changed since, the answer is 304.")
		declared.Responses["304"] = &huma.Response{Description: http.StatusText(http.StatusNotModified)}
	}
	if op.method == http.MethodPost {
		header(keyHeader, "Up to 255 bytes. For 24 hours, the same request with this key gets the first answer and changes nothing.")
		success.Headers[replayedHeader] = &huma.Param{Schema: text, Description: "true on such a replay."}
	}
	return declared
}
