// The sheet that adds a task on a phone. Its chips only write in the line, so that it is quick add like any other.

import { openDialog } from "./dialogs.js";
import { consume, find, need, on } from "./dom.js";
import { playText } from "./replay.js";

const form = /** @type {HTMLFormElement} */ (need("#add"));
const input = /** @type {HTMLInputElement} */ (need("[name=text]", form));
const days = need("#add-days");
const anywhere = form.dataset.anywhere ?? "";

/** The date that a chip wrote, which the next one replaces. */
let day = "";

/** @param {boolean} shown */
function showDays(shown) {
	days.hidden = !shown;
	need("#add-day").ariaExpanded = String(shown);
}

/** @param {string} text */
function append(text) {
	input.focus();
	input.setSelectionRange(input.value.replace(/(^|\s+)[@#+]?$/, "").length, input.value.length);
	playText(`${input.selectionStart ? " " : ""}${text}`);
	showDays(false);
}

/** @param {string} phrase */
function setDay(phrase) {
	const at = day ? input.value.lastIndexOf(day) : -1;
	if (at >= 0) input.setRangeText("", at, at + day.length + 1);
	day = phrase;
	append(`${phrase} `);
}

on("click", "#add-button", (_, event) => {
	consume(event);
	form.setAttribute("action", find("[data-add]")?.dataset.add ?? anywhere);
	showDays(false);
	openDialog("adding");
	input.focus();
});

// A button that took the focus would put the keyboard away.
on("mousedown", "#add button", (_, event) => event.preventDefault());
on("click", "#add-day", () => showDays(Boolean(days.hidden)));
on("click", "#add [data-sign]", (chip) => append(chip.dataset.sign ?? ""));
on("click", "#add-days button", (chip) => setDay(chip.getAttribute("value") ?? ""));
on("change", "#add-days input", (field) => {
	const picker = /** @type {HTMLInputElement} */ (field);
	if (picker.value) setDay(picker.value);
	picker.value = "";
});
on("click", "#add-days input", (field) => /** @type {HTMLInputElement} */ (field).showPicker());
