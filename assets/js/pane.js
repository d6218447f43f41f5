// Edits a task's title, notes and checklist items where the pane shows them, and marks the task as seen.
import { consume, find, findAll, fromTemplate, need, on, onRender, within } from "./dom.js";
import { discardDraft, trackDraft } from "./drafts.js";
import { redraw } from "./live.js";
import { commanded } from "./replay.js";
import { fieldsOf, post, whenIdle } from "./requests.js";
import { recall } from "./storage.js";
import { hold } from "./turns.js";

/** @returns {HTMLFormElement | null} */
const editor = () => find("form.editor");

/** @param {HTMLElement} part */
const draftName = (part) => `edit-${part.id}`;

/** @param {HTMLElement | null} part an element with data-edit */
function open(part) {
	if (!part || editor()) return;
	const { edit, text = "", base = "" } = part.dataset;
	const form = /** @type {HTMLFormElement} */ (fromTemplate(`edit-${edit}`));
	const item = find("form", part);
	form.setAttribute("action", item?.getAttribute("action") ?? need("#pane-edit").getAttribute("href") ?? "");
	form.dataset.draft = draftName(part);
	find("[type=hidden]", form)?.setAttribute("value", base);
	form.append(...findAll("[name=index], [name=item]", item).map((input) => input.cloneNode()));
	const field = /** @type {HTMLTextAreaElement} */ (need("textarea", form));
	field.defaultValue = text;
	part.append(form);
	trackDraft(form);
	field.focus();
	field.setSelectionRange(field.value.length, field.value.length);
}

/**
 * @param {HTMLFormElement} form
 * @param {boolean} save
 */
function close(form, save) {
	const part = /** @type {HTMLElement} */ (form.parentElement);
	const { value, defaultValue } = /** @type {HTMLTextAreaElement} */ (need("textarea", form));
	const focused = form.contains(document.activeElement);
	const fields = fieldsOf(form);
	const place = findAll(".checklist li").indexOf(part);
	const refocus = () =>
		(
			find(".check", findAll(".checklist li")[place] ?? null) ??
			find(part.matches(".notes") ? "#edit-notes" : "#pane-title")
		)?.focus({ preventScroll: true });
	form.remove();
	if (focused) refocus();
	if (!save || value === defaultValue || (part.dataset.edit === "title" && !value.trim())) {
		discardDraft(form);
		return redraw(); // Updates left this part alone while it was being edited.
	}
	part.toggleAttribute("data-ui-saving", true);
	post(form.getAttribute("action") ?? "", fields, {
		quiet: place >= 0,
		onEnd(succeeded, { response, text }) {
			part.removeAttribute("data-ui-saving");
			// A conflict or a problem comes back as the full form, which takes the text over.
			const returned = place < 0 && [409, 422].includes(response?.status ?? 0) && find("#pane [data-returned]");
			if (succeeded || returned) {
				discardDraft(form);
				return void (succeeded && focused && place >= 0 && refocus());
			}
			open(document.getElementById(part.id));
			const problem = find(".checklist .problem", new DOMParser().parseFromString(text ?? "", "text/html"));
			if (problem) editor()?.append(Object.assign(problem, { role: "alert" }));
		},
	});
}

on("click", "[data-edit]", (part, event) => {
	const opener = within(event.target, ".opener");
	// Links and boxes keep their own clicks, and text can still be selected.
	if (!opener && (within(event.target, "a, button, .editor") || !getSelection()?.isCollapsed)) return;
	consume(event);
	// Another part may be on its way to the server, whose answer has the text to start from.
	const release = hold();
	whenIdle(() => {
		open(document.getElementById(part.id));
		release(editor()?.parentElement?.id === part.id);
	});
});

on("submit", "form.editor", (form, event) => {
	consume(event);
	close(/** @type {HTMLFormElement} */ (form), true);
});
on("reset", "form.editor", (form) => close(/** @type {HTMLFormElement} */ (form), false));

// Leaving an editor saves it. A click waits for its end, since closing moves what is under the pointer.
let pressing = false;
for (const type of ["pointerdown", "pointerup", "pointercancel"]) {
	addEventListener(
		type,
		() => {
			pressing = type === "pointerdown";
		},
		true,
	);
}
for (const type of ["focusin", "click"]) {
	addEventListener(
		type,
		({ target }) => {
			const form = editor();
			if (form && !within(target, "form.editor") && !(pressing && type === "focusin")) close(form, true);
		},
		true,
	);
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function meaning(event) {
	const { key } = event;
	const active = document.activeElement;
	const form = /** @type {HTMLFormElement | null} */ (within(active, "form.editor"));
	const oneLine = find("[data-line]", form) !== null;
	// Escape drops a change to one line, but long notes are too much to lose by a key.
	if (form && key === "Escape") return () => close(form, !oneLine);
	if (form) return key === "Enter" && oneLine ? () => close(form, true) : undefined;
	const part = within(active, "[data-edit]");
	if (!part || commanded(event)) return undefined;
	if (key === "F2" || (key === "Enter" && active?.id === "pane-title")) return () => open(part);
	if (!part.matches("li")) return undefined;
	if (event.altKey && /^Arrow(Up|Down)$/.test(key))
		return () => find(`[value=${key.slice(5).toLowerCase()}]`, part)?.click();
	return key === "e" && !("noShortcuts" in document.body.dataset) ? () => open(part) : undefined;
}

document.addEventListener("screenkey", (event) => {
	const { detail } = /** @type {CustomEvent} */ (event);
	detail.act ??= meaning(detail.key);
});

// An item that someone else rewords or removes stays for as long as it is being edited here.
document.addEventListener("htmx:before:swap", ({ detail: { tasks } }) => {
	const item = within(editor(), "li");
	for (const { fragment } of item ? tasks : []) {
		const list = find(`#pane[data-task="${task}"] .checklist ul`, fragment);
		if (!item || !list || fragment.getElementById(item.id)) continue;
		list.hidden = false;
		list.insertBefore(item.cloneNode(), list.children[findAll(".checklist li").indexOf(item)] ?? null);
	}
});

/** The pane whose drafts have been looked for. */
let task = "";

onRender(() => {
	const shown = find("#pane[data-live]")?.dataset.task ?? "";
	if (shown !== task) open(findAll("[data-edit]").find((part) => recall(`draft:${draftName(part)}`)) ?? null);
	task = shown;
});

/** The notification that was last reported as seen. */
let seen = "";

function reportSeen() {
	const form = /** @type {HTMLFormElement | null} */ (find("#seen"));
	const body = new URLSearchParams(form ? fieldsOf(form) : []);
	if (!form || document.hidden || String(body) === seen) return;
	seen = String(body);
	body.set("_csrf_token", document.body.dataset.csrf ?? "");
	// If it fails, the notification stays unread, which loses nothing.
	fetch(form.action, { method: "POST", body, redirect: "manual", headers: { "Todolist-Quiet": "true" } }).catch(
		() => {},
	);
}

onRender(reportSeen);
document.addEventListener("visibilitychange", reportSeen);
