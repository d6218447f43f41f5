// The command palette. Its actions are the buttons that the page has, so it offers only what the voters grant.

import { subject } from "./cursor.js";
import { element } from "./dialogs.js";
import { consume, findAll, need, on } from "./dom.js";
import { go, timed } from "./requests.js";
import { takeStep } from "./steps.js";
import { hold } from "./turns.js";

/** @typedef {{ label: string, note: string, run: () => void }} Command */

const dialog = /** @type {HTMLDialogElement} */ (need("#palette"));
const input = /** @type {HTMLInputElement} */ (need("input", dialog));
const list = need("#palette-options");

/** @type {Command[]} */
let local = [];
/** @type {Command[]} */
let shown = [];
let active = 0;
let searching = Promise.resolve();
let abort = new AbortController();

/** @param {string} text */
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

function pageCommands() {
	const on = subject();
	const note = on?.querySelector(".title, #pane-title")?.textContent ?? on?.ariaLabel ?? "";
	const steps = findAll("[data-step]", on).map(({ dataset: { step = "", command }, ariaLabel }) => ({
		label: command ?? ariaLabel ?? "",
		note,
		// An update may remove the button meanwhile, or turn it into its opposite.
		run: () => takeStep(step),
	}));
	const others = findAll("[data-command]:not([data-step])").map((control) => ({
		label: control.dataset.command ?? "",
		note: control.dataset.go ? `g ${control.dataset.go}` : "",
		run: () => control.click(),
	}));
	return [...steps, ...others];
}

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
	shown = commands;
	const options = commands.map(({ label, note }, i) =>
		Object.assign(element("div", element("bdi", label), element("small", note)), { id: `option-${i}`, role: "option" }),
	);
	list.replaceChildren(...options);
	list.hidden = options.length === 0;
	activate(active);
}

/**
 * @param {string} text
 * @param {AbortSignal} signal
 */
async function searchTasks(text, signal) {
	await new Promise((resolve) => setTimeout(resolve, 80));
	const url = `${dialog.dataset.source}?q=${encodeURIComponent(text)}`;
	const response = await fetch(url, { signal: timed(signal), redirect: "manual" });
	const found = new DOMParser().parseFromString(response.ok ? await response.text() : "", "text/html");
	const tasks = findAll("a[data-command]", found).map((link) => ({
		label: link.dataset.command ?? "",
		note: link.dataset.note ?? "",
		run: () => go(link.getAttribute("href") ?? ""),
	}));
	show([...shown, ...tasks]);
	need(".hint", dialog).hidden = shown.length > 0;
}

function filter() {
	const words = fold(input.value).split(/\s+/).filter(Boolean);
	const starts = (/** @type {string} */ label) => (/** @type {string} */ word) =>
		` ${fold(label).replace(/['’]/g, " ")}`.includes(` ${word}`);
	abort.abort();
	abort = new AbortController();
	active = 0;
	need(".hint", dialog).hidden = true;
	show(local.filter(({ label }) => words.every(starts(label))));
	// Without the server the palette still has the page's own commands.
	searching = words.length > 0 ? searchTasks(input.value, abort.signal).catch(() => {}) : Promise.resolve();
}

/** Runs the active command. Pressed ahead of the search, it waits for the first result. */
async function choose() {
	const release = hold();
	if (shown.length === 0) {
		dialog.toggleAttribute("data-ui-choosing", true);
		await searching;
		dialog.removeAttribute("data-ui-choosing");
	}
	const command = shown[active];
	if (command) dialog.close();
	command?.run();
	release(command !== undefined);
}

/**
 * @param {string} key
 * @param {Event} event
 */
function handle(key, event) {
	if (key === "Enter") choose();
	else if (key === "ArrowDown") activate(active + 1);
	else if (key === "ArrowUp") activate(active - 1);
	else return;
	consume(event);
}

dialog.addEventListener("opening", () => {
	local = pageCommands();
	input.value = "";
	filter();
});
input.addEventListener("input", filter);
input.addEventListener("keydown", (event) => event.isComposing || handle(event.key, event));
input.addEventListener("replay", (event) => handle(/** @type {CustomEvent<string>} */ (event).detail, event));
on("click", "#palette [role=option]", (option) => {
	active = [...list.children].indexOf(option);
	choose();
});
