// Opens the palette and the list of keys.

import { element, find, findAll, need, on } from "./dom.js";

/** The menu of a narrow screen, if it is open. Within :is(), a browser with no popovers finds nothing. */
export const openMenu = () => find("#sidebar:is(:popover-open)");

export const closeMenu = () => openMenu()?.hidePopover();

/** @param {string | undefined} id */
export function openDialog(id) {
	const dialog = /** @type {HTMLDialogElement} */ (need(`#${id}`));
	closeMenu();
	if (id === "help") listViews();
	dialog.showModal();
}

function listViews() {
	const entries = findAll("[data-go]").flatMap(({ dataset: { command = "", go = "" } }) => [
		element("dt", command),
		element("dd", element("kbd", "g"), element("kbd", go)),
	]);
	need("#help-views").replaceChildren(...entries);
}

on("click", "[data-opens]", (button) => openDialog(button.dataset.opens));

on("click", "[data-closes]", (button) => button.closest("dialog")?.close());

// A click on the backdrop has the dialog itself as its target.
on("click", "dialog", (dialog, { target, clientX: x, clientY: y }) => {
	const { left, right, top, bottom } = dialog.getBoundingClientRect();
	if (target === dialog && (x < left || x > right || y < top || y > bottom))
		/** @type {HTMLDialogElement} */ (dialog).close();
});
