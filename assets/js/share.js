// Fills the form of a new task with what another app has shared, which the service worker has kept.

import { attach } from "./attach.js";
import { need } from "./dom.js";
import { hasWorker, startWorker } from "./install.js";

const LONGEST_TITLE = 255;
const { base } = document.body.dataset;

/**
 * @param {string} name
 * @param {string} value
 */
function fill(name, value) {
	const field = /** @type {HTMLInputElement} */ (need(`#form-shared [name="task[${name}]"]`));
	field.value = value;
	field.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {FormData} shared */
function take(shared) {
	const [title, text, url] = ["title", "text", "url"].map((name) => String(shared.get(name) ?? "").trim());
	const files = /** @type {File[]} */ (
		shared.getAll("file").filter((file) => file instanceof File && file.name !== "")
	);
	// Apps differ in which of the three holds what.
	const first = title || text.split(/\r?\n/)[0] || url || (files[0]?.name ?? "");
	const heading = [...first].slice(0, LONGEST_TITLE).join("");
	const notes = [heading === first || text.includes(first) ? "" : first, text, text.includes(url) ? "" : url];
	fill("title", heading);
	fill("content", notes.filter((part) => part && part !== heading).join("\n\n"));
	attach(files, "", null);
}

// It is for the next share, so this one does not wait for it.
startWorker();
if (hasWorker) {
	const cache = await caches.open(`todolist:${base}:share`);
	const shared = await (await cache.match(`${base}/share`))?.formData();
	if (shared) take(shared);
	await cache.delete(`${base}/share`);
}
