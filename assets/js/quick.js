// The field that adds tasks. It is empty and ready for the next at once; each line waits in storage,
// with the key that makes sending it again harmless, until the server has it.

import { consume, find, fromTemplate, narrow, need, newKey, on, onRender, visible, within } from "./dom.js";
import { saveDraft } from "./drafts.js";
import { quickField as field, plainParts } from "./preview.js";
import { go, post } from "./requests.js";
import { keep, recall } from "./storage.js";

/** @typedef {{ key: string, url: string, text: string, plain: string[] }} Line */

/** @type {Set<string>} */
const onTheirWay = new Set();

const unsent = () => /** @type {Line[]} */ (recall("unsent") ?? []);

/** The lines that this tab shows: its own, and those it found on loading. Another tab's may be on their way. */
const known = new Set(unsent().map(({ key }) => key));

/** @param {string | undefined} key */
function forget(key) {
	const others = unsent().filter((line) => line.key !== key);
	keep("unsent", others.length > 0 ? others : undefined);
}

function draw() {
	const list = find("#unsent");
	const lines = unsent().filter(({ key }) => known.has(key));
	const state = lines.map(({ key }) => key + onTheirWay.has(key));
	if (!list || list.dataset.state === String(state)) return;
	list.dataset.state = String(state);
	const items = lines.map(({ key, text }) => {
		const item = fromTemplate("unsent-row");
		item.dataset.key = key;
		item.classList.toggle("sending", onTheirWay.has(key));
		need("span", item).textContent = text;
		return item;
	});
	list.replaceChildren(...items.reverse());
}

/**
 * Shows why a line was refused, and hands it back unless the next one is already being typed.
 * @param {Line} line
 * @param {string} html the form as the server drew it again
 */
function refuse(line, html) {
	const input = field();
	const problem = find(".quick .problem", new DOMParser().parseFromString(html, "text/html"));
	if (!input?.form || !problem) return;
	showProblem(problem);
	if (narrow.matches && !find("dialog[open]")) startAdding();
	if (input.value !== "") return;
	input.value = line.text;
	saveDraft(input.form);
	forget(line.key);
}

/** @param {HTMLElement | null} problem */
function showProblem(problem) {
	const input = field();
	find(".problem", input?.form ?? null)?.remove();
	for (const name of ["aria-invalid", "aria-describedby"]) input?.removeAttribute(name);
	if (!problem) return;
	problem.role = "alert";
	input?.form?.append(problem);
	input?.setAttribute("aria-invalid", "true");
	input?.setAttribute("aria-describedby", problem.id);
}

/** @param {Line} line */
function send(line) {
	known.add(line.key);
	onTheirWay.add(line.key);
	draw();
	const plain = line.plain.map((part) => /** @type {[string, string]} */ (["plain", part]));
	post(line.url, [...Object.entries({ text: line.text, _key: line.key }), ...plain], {
		quiet: true,
		onEnd(succeeded, { response, text }) {
			onTheirWay.delete(line.key);
			if (succeeded) forget(line.key);
			else if (response?.status === 422) refuse(line, text ?? "");
			draw();
		},
	});
}

/** Puts the focus in the field, or opens the full form where there is none. */
export function startAdding() {
	const input = field();
	if (visible(input)) input?.focus();
	else find(narrow.matches ? "#add-button" : "#new-task")?.click();
}

/**
 * Takes several lines pasted in the field to the form that adds one task per line, after any draft that it has.
 * @param {string} text
 * @returns {boolean} whether that is what they were
 */
export function pasteLines(text) {
	const input = field();
	if (!input || input !== document.activeElement || !text.trim().includes("\n")) return false;
	input.closest("dialog")?.close();
	go(input.form?.getAttribute("action")?.replace("/tasks/quick", "/tasks/several") ?? "", {
		onEnd(succeeded) {
			const lines = /** @type {HTMLTextAreaElement | null} */ (find("#field-lines"));
			if (!succeeded || !lines) return;
			lines.value = `${lines.value}\n${text}`.trim();
			lines.focus();
			lines.dispatchEvent(new Event("input", { bubbles: true }));
		},
	});
	return true;
}

on("submit", "#quick, #add", (form, event) => {
	consume(event);
	const input = /** @type {HTMLInputElement} */ (need("[name=text]", form));
	const line = { key: newKey(), url: form.getAttribute("action") ?? "", text: input.value, plain: plainParts() };
	keep("unsent", [...unsent(), line]);
	input.value = "";
	input.focus();
	input.dispatchEvent(new Event("input", { bubbles: true }));
	form.closest("dialog")?.close();
	send(line);
});

on("input", "#quick, #add", () => showProblem(null));

on("click", "[data-unsent]", (button) => {
	const key = within(button, "li")?.dataset.key;
	const line = unsent().find((other) => other.key === key);
	if (line && button.dataset.unsent === "retry") send(line);
	else forget(key);
	field()?.focus();
	draw();
});

onRender(draw);
addEventListener("storage", draw);
