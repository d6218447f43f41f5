// The dialog that picks one command from a list as the user types. The palette and the choosers fill it.

import { openDialog } from "./dialogs.js";
import { consume, element, find, fromTemplate, need, on } from "./dom.js";
import { fetchText, fieldsOf } from "./requests.js";
import { hold } from "./turns.js";

/**
 * @typedef {{ label: string, note: string, run: () => void }} Command
 * @typedef {object} Picker
 * @property {string} label
 * @property {string} placeholder
 * @property {boolean} [forTyping] whether it raises a touch screen's keyboard as it opens
 * @property {Command[]} commands those that are known already; they come first
 * @property {(text: string) => string} source the address of more, or nothing
 * @property {(found: Document) => Command[]} read
 * @property {(found: Document) => Promise<void>} [decorate] fills the form beside the options, from the first answer
 */

const dialog = /** @type {HTMLDialogElement} */ (need("#palette"));
const input = /** @type {HTMLInputElement} */ (need("input", dialog));
const list = need("#palette-options");
const hint = need(".hint", dialog);
const warning = need("#palette-warning");
const extra = /** @type {HTMLFormElement} */ (need("#palette-extra"));

/** What the fields beside the options say. */
export const extraFields = () => fieldsOf(extra);

/** @type {Picker} */
let picker;
/** @type {Command[]} */
let shown = [];
let active = 0;
/** It is set while the options shown are for earlier text. */
let stale = false;
let searching = Promise.resolve();
let abort = new AbortController();

/** @param {string} text */
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/['’]/g, " ");

/** @param {number} index */
function activate(index) {
	active = shown.length > 0 ? (index + shown.length) % shown.length : 0;
	for (const [i, option] of [...list.children].entries()) option.ariaSelected = String(i === active);
	list.children[active]?.scrollIntoView({ block: "nearest" });
	if (shown.length > 0) input.setAttribute("aria-activedescendant", `option-${active}`);
	else input.removeAttribute("aria-activedescendant");
}

/** @param {Command[]} commands */
function show(commands) {
	[shown, stale] = [commands, false];
	const options = commands.map(({ label, note }, i) =>
		Object.assign(element("div", element("bdi", label), element("small", note)), { id: `option-${i}`, role: "option" }),
	);
	list.replaceChildren(...options);
	list.hidden = options.length === 0;
	input.ariaExpanded = String(options.length > 0);
	activate(active);
}

/** @param {string} [text] what to know before choosing */
function warn(text = "") {
	warning.hidden = text === "";
	if (warning.textContent !== text) warning.textContent = text;
}

/**
 * @param {string} url
 * @param {Command[]} first
 */
async function search(url, first) {
	const html = await fetchText(url, abort.signal, { "Todolist-Choices": "true" });
	if (html === undefined) return;
	const found = new DOMParser().parseFromString(html ?? "", "text/html");
	show([...first, ...picker.read(found)]);
	warn(find(".warning", found)?.textContent);
	const reason = html === null ? find("p", fromTemplate("say-failed")) : find(".hint", found);
	hint.textContent = reason?.textContent ?? hint.dataset.usual ?? "";
	hint.hidden = shown.length > 0;
	if (!extra.hasChildNodes()) picker.decorate?.(found).catch(() => {}); // The options work without it.
}

function filter() {
	const words = fold(input.value).split(/\s+/).filter(Boolean);
	const first = picker.commands.filter(({ label }) => words.every((word) => ` ${fold(label)}`.includes(` ${word}`)));
	const url = picker.source(input.value.trim());
	abort.abort();
	abort = new AbortController();
	[active, stale, hint.hidden] = [0, true, true];
	if (first.length > 0 || !url) show(first);
	searching = url ? search(url, first) : Promise.resolve();
}

/** @param {Picker} wanted */
export function openPicker(wanted) {
	picker = wanted;
	dialog.ariaLabel = input.ariaLabel = picker.label;
	[input.value, input.placeholder] = ["", picker.placeholder];
	extra.replaceChildren();
	dialog.classList.toggle("wide", picker.decorate !== undefined);
	show([]);
	warn();
	filter();
	need("h2", dialog).textContent = picker.label;
	const first = picker.forTyping || !matchMedia("(pointer: coarse)").matches ? input : need("h2", dialog);
	first.autofocus = true;
	openDialog("palette");
	first.autofocus = false;
}

/**
 * Handles a key. One that is pressed ahead of the options waits for them.
 * @param {string} key
 */
async function handle(key) {
	const release = hold();
	const warned = !warning.hidden;
	if (stale) {
		dialog.toggleAttribute("data-ui-choosing", true);
		await searching;
		dialog.removeAttribute("data-ui-choosing");
	}
	// A choice typed ahead of a warning waits for Enter again.
	if (key === "Enter" && !warned && !warning.hidden) return release(false);
	const command = shown[active];
	if (key !== "Enter") activate(active + (key === "ArrowDown" ? 1 : -1));
	else if (command) dialog.close();
	if (key === "Enter") command?.run();
	release(command !== undefined);
}

for (const type of ["keydown", "replay"]) {
	input.addEventListener(type, (event) => {
		const { isComposing, key, detail } = /** @type {KeyboardEvent} */ (event);
		const name = key ?? String(detail);
		if (isComposing || !/^(Enter|ArrowDown|ArrowUp)$/.test(name)) return;
		consume(event);
		handle(name);
	});
}
input.addEventListener("input", filter);
on("click", "#palette [role=option]", (option) => {
	[active, stale] = [[...list.children].indexOf(option), false];
	handle("Enter");
});
