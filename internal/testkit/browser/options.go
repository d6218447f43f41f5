package browser

import (
	"github.com/chromedp/cdproto/emulation"
)

// Option changes the device or the browser's settings. A tab starts as a light, English desktop in Paris.
type Option func(*Tab)

// Set applies options to an open tab.
func (tab *Tab) Set(options ...Option) {
	tab.t.Helper()
	for _, option := range options {
		option(tab)
	}
}

func asDesktop(tab *Tab) {
	// Every tab has the focus, as if each were on its own screen.
	call(tab, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	call(tab, emulation.SetTimezoneOverride, emulation.SetTimezoneOverrideParams{TimezoneID: "Europe/Paris"})
	tab.Set(Window(1280, 800), Light, Language("en"))
}

// Window sets the size of the page, in CSS pixels.
func Window(width, height int64) Option {
	return func(tab *Tab) {
		call(tab, emulation.SetDeviceMetricsOverride, emulation.SetDeviceMetricsOverrideParams{Width: width, Height: height, DeviceScaleFactor: 1})
	}
}

// Language sets the browser's language.
func Language(code string) Option {
	return func(tab *Tab) {
		call(tab, emulation.SetUserAgentOverride, emulation.SetUserAgentOverrideParams{UserAgent: "Chromium", AcceptLanguage: code, Platform: "Linux"})
	}
}

// Light makes the system prefer a light theme.
func Light(tab *Tab) { tab.prefer("light") }

// Dark makes the system prefer a dark theme.
func Dark(tab *Tab) { tab.prefer("dark") }

func (tab *Tab) prefer(scheme string) {
	call(tab, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
}

// NoScript turns JavaScript off for the pages. The test can still read them.
func NoScript(tab *Tab) {
	tab.scripted = false
	call(tab, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
}
