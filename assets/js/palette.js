// The command palette. Its actions are the buttons that the page has, so it offers only what the voters grant.

import { choose, editable } from "./choose.js";
import { subject } from "./cursor.js";
import { findAll, need, on } from "./dom.js";
import { apply } from "./operations.js";
import { openPicker } from "./picker.js";
import { go } from "./requests.js";

const { source = "", label = "", placeholder = "" } = need("#palette").dataset;

function pageCommands() {
	const on = subject();
	const note = on?.querySelector(".title, #pane-title")?.textContent ?? on?.ariaLabel ?? "";
	const operations = findAll("[data-operation]", on).map(({ dataset: { operation = "", command }, ariaLabel }) => ({
		label: command ?? ariaLabel ?? "",
		note,
		// An update may remove the button meanwhile, or turn it into its opposite.
		run: () => apply(operation),
	}));
	const choosers = findAll("#choosers button", editable(on) ? document : null).map(({ dataset }) => ({
		label: dataset.label ?? "",
		note,
		run: () => choose(dataset.choose, on),
	}));
	const others = findAll("[data-command]:not([data-operation])").map((control) => ({
		label: control.dataset.command ?? "",
		note: control.dataset.go && matchMedia("(hover: hover)").matches ? `g ${control.dataset.go}` : "",
		run: () => control.click(),
	}));
	return [...operations, ...choosers, ...others];
}

export function openPalette() {
	openPicker({
		label,
		placeholder,
		forTyping: true,
		commands: pageCommands(),
		source: (text) => text && `${source}?q=${encodeURIComponent(text)}`,
		read: (found) =>
			findAll("a[data-command]", found).map((link) => ({
				label: link.dataset.command ?? "",
				note: link.dataset.note ?? "",
				run: () => go(link.getAttribute("href") ?? ""),
			})),
	});
}

on("click", "#open-palette", openPalette);
