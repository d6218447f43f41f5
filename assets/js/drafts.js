// Keeps what is typed in each form[data-draft] until the server has it, or the user discards it.
//
// A draft holds only the fields that were changed, each with the fingerprint of the value it started from.
// Restored days later, it therefore neither brings back old values nor hides a conflict.

import { find, findAll, fromTemplate, on, onRender } from "./dom.js";
import { succeeded } from "./requests.js";
import { keep, recall } from "./storage.js";

/** @typedef {Record<string, string[]>} Draft */

const TYPED = "input[name]:not([type=hidden],[type=password],[type=radio]),textarea[name],select[name]";

/**
 * Each form as the server has it, or null if it has none of it.
 * @type {WeakMap<Element, FormData | null>}
 */
const pristine = new WeakMap();

/** @param {HTMLElement} form */
const nameOf = (form) => `draft:${form.dataset.draft}`;

/** @param {HTMLElement} form */
export const discardDraft = (form) => keep(nameOf(form), undefined);

/** @param {HTMLFormElement} form */
export function saveDraft(form) {
	const now = new FormData(form);
	/** @type {Draft} */
	const draft = {};
	const add = (/** @type {string} */ name) => {
		draft[name] = now.getAll(name).map(String);
	};
	for (const { name } of /** @type {HTMLInputElement[]} */ (findAll(TYPED, form))) {
		if (JSON.stringify(now.getAll(name)) === JSON.stringify(pristine.get(form)?.getAll(name))) continue;
		// A date goes with its time, and a repeat with all its controls.
		const field = name.match(/^task\[([a-z]+)/)?.[1];
		const kin = [...now.keys()].filter(
			(key) => key === "_key" || key.match(/^(task|base)\[([a-z]+)/)?.[2] === (field ?? ""),
		);
		for (const kept of [name, ...kin]) add(kept);
	}
	keep(nameOf(form), Object.keys(draft).length > 0 ? draft : undefined);
}

/**
 * Starts keeping a form's draft, and puts back the one it had.
 * @param {HTMLFormElement} form
 * @returns {boolean} whether there was one
 */
export function trackDraft(form) {
	// What the server sent back is the user's own text: all of it is unsaved, and newer than any draft.
	if (form.hasAttribute("data-returned")) {
		pristine.set(form, null);
		saveDraft(form);
		return false;
	}
	pristine.set(form, new FormData(form));
	/** @type {Draft | undefined} */
	const draft = recall(nameOf(form));
	for (const field of /** @type {HTMLInputElement[]} */ (findAll("[name]", form))) {
		const values = draft?.[field.name];
		if (values && field.type === "checkbox") field.checked = values.includes(field.value);
		else if (values) field.value = values.shift() ?? ""; // Fields that share a name take turns.
		if (values) field.closest("details")?.toggleAttribute("open", true);
	}
	return draft !== undefined;
}

/** On the error page of a task that can no longer be edited, shows the draft that its form would have had. */
function showOrphan() {
	const holder = find("#typed[hidden]");
	/** @type {Draft | undefined} */
	const draft = holder && recall(`draft:form-${location.pathname.match(/\/tasks\/(\d+)\/edit$/)?.[1]}`);
	for (const [name, [text]] of Object.entries(draft ?? {})) {
		if (!holder || !text || !/^task\[(title|content|labels|checklist)]/.test(name)) continue;
		holder.append(Object.assign(document.createElement("blockquote"), { className: "theirs", textContent: text }));
		holder.hidden = false;
	}
}

onRender(() => {
	for (const form of /** @type {HTMLFormElement[]} */ (findAll("form[data-draft]"))) {
		if (!pristine.has(form) && trackDraft(form) && find("[data-discard]", form))
			form.prepend(fromTemplate("draft-note"));
	}
	showOrphan();
});

document.addEventListener("input", ({ target }) => {
	const form = /** @type {HTMLInputElement} */ (target).form;
	if (form && pristine.has(form)) saveDraft(form);
});

on("click", "form[data-draft] [data-discard]", (link) =>
	discardDraft(/** @type {HTMLElement} */ (link.closest("form"))),
);

document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
	const form = /** @type {HTMLElement} */ (ctx.from);
	if (pristine.has(form) && succeeded(ctx)) discardDraft(form);
});
