// Where the focus lands after a swap. A live update never moves it.

import { cursor, focusRow, mark, rowOf } from "./cursor.js";
import { closeMenu } from "./dialogs.js";
import { consume, find, findAll, on, typing, within } from "./dom.js";
import { traverses } from "./requests.js";

/** @typedef {ReturnType<typeof screen>} Screen */

function screen() {
	const active = /** @type {HTMLElement | null} */ (document.activeElement);
	return {
		address: location.pathname + location.search,
		list: find("[data-list]")?.dataset.list,
		active,
		inPane: within(active, "#pane") !== null,
	};
}

/**
 * htmx would focus these again after every swap.
 * @param {ParentNode} root
 */
function defuseAutofocus(root) {
	for (const element of findAll("[autofocus]", root)) {
		element.removeAttribute("autofocus");
		element.setAttribute("data-focus", "");
	}
}

function focusScreen() {
	const target = find("[data-focus]") ?? find("#pane-title");
	if (!target) return focusRow(cursor());
	target.focus();
	if (target instanceof HTMLInputElement && target.type === "text") {
		target.setSelectionRange(target.value.length, target.value.length);
	}
}

/**
 * Gives the focus back if the swap took it, to the same element or to the nearest thing.
 * @param {Screen} before
 */
function recoverFocus({ active, inPane }) {
	if (!active || active === document.body || document.activeElement !== document.body) return;
	const same = active.isConnected ? active : document.getElementById(active.id);
	// After an item of a checklist comes the field that adds one, unless that would bring up a keyboard.
	const item =
		/^item-(?!.*promote)/.test(active.id) && matchMedia("(hover: hover)").matches && find(".checklist [type=text]");
	const nearest = item || (inPane && find("#pane-title")) || find(".title", cursor()) || find("#heading");
	same?.focus({ preventScroll: true });
	if (document.activeElement === document.body) nearest?.focus({ preventScroll: true });
}

document.addEventListener("htmx:before:swap", ({ detail: { ctx, tasks } }) => {
	ctx.before = screen();
	for (const root of [document, ...tasks.map((task) => task.fragment)]) defuseAutofocus(root);
});

document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
	const now = screen();
	const { before = now } = ctx;
	if (!ctx.response || ctx.extending) return recoverFocus(before);
	const traversed = traverses(ctx);
	const moved = traversed || now.address !== before.address;
	const row = rowOf(ctx.response.headers.get("Todolist-Task"));
	if (row) mark(row);
	else if (moved && find("li.task.open")) mark(find("li.task.open"));
	if (moved && !traversed && (!now.list || now.list !== before.list)) scrollTo(0, 0);
	if (moved) closeMenu();

	const cameBack = ctx.response.status >= 400 && !ctx.response.headers.has("HX-Reswap");
	if (typing() && now.active === before.active && !cameBack) return;
	if (moved || cameBack) focusScreen();
	else if (row && !now.inPane && !within(before.active, ".quick")) focusRow(row);
	else recoverFocus(before);
});

// Following the link would add an entry to the history that htmx cannot restore.
on("click", ".skip", (_, event) => {
	consume(event);
	find("#heading")?.focus();
});
