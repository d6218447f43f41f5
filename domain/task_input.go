package domain

// TaskInput is a task as typed: the text of each field that was sent. A field left out is not changed.
type TaskInput map[Field]string

// Input returns the editable fields as a form shows them.
func (s *TaskState) Input() TaskInput {
	input := TaskInput{}
	for _, field := range taskFields {
		if field.parse != nil {
			input[field.name] = field.text(s)
		}
	}
	return input
}

// ApplyTo returns the state with the input's values, or an [Invalid].
func (in TaskInput) ApplyTo(state TaskState) (TaskState, error) {
	problems := Invalid{}
	for _, field := range taskFields {
		if text, sent := in[field.name]; sent && field.parse != nil {
			problems.Add(field.name, field.parse(&state, text))
		}
	}
	if state.Title == "" {
		problems.Add(FieldTitle, &Problem{Code: Blank})
	}
	return state, problems.Err()
}
