package transforms

// Option changes what [Fit] tries or reports.
type Option func(*settings)

type settings struct {
	fitSettings
	fitOption string // the name of one that was given
	progress  func(done, total int)
}

// Progress has [Fit] call report, on the caller's goroutine, with the number of
// steps that are done: first with 0, and last with the total. Steps differ in length.
func Progress(report func(done, total int)) Option {
	return func(s *settings) { s.progress = report }
}

func newSettings(options []Option) settings {
	var s settings
	for _, option := range options {
		if option != nil {
			option(&s)
		}
	}
	if s.progress == nil {
		s.progress = func(int, int) {}
	}
	return s
}
