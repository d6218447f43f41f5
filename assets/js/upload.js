// Takes the files that are pasted, dropped or picked. What sends them and what shows them load when first needed.

import { consume, find, on, within } from "./dom.js";

on("change", "[type=file][data-max]", (element) => {
	const input = /** @type {HTMLInputElement} */ (element);
	const { max, tooLarge = "" } = input.dataset;
	input.setCustomValidity((input.files?.[0]?.size ?? 0) > Number(max) ? tooLarge : "");
	input.reportValidity();
});

/**
 * The row, the form or the pane whose task would get files. An empty id is that of a task still to be created.
 * @param {EventTarget | null} target
 */
const receiver = (target) =>
	within(target, "li.task[data-task]") ?? find("#pane [data-attach]") ?? find("#pane:has(#attach)");

/**
 * @param {FileList | null | undefined} list
 * @param {EventTarget | null} target
 */
function take(list, target) {
	const files = [...(list ?? [])];
	const { attach, task = attach } = receiver(target)?.dataset ?? {};
	if (files.length === 0 || task === undefined) return false;
	/** @type {HTMLTextAreaElement | null} */
	const field = within(target, "textarea:is([name=comment], [name='task[content]'])");
	import("./attach.js").then((script) => script.attach(files, task, field));
	return true;
}

document.addEventListener("paste", (event) => {
	// What is copied from a spreadsheet or a document comes with a picture of itself.
	const { types = [], files } = event.clipboardData ?? {};
	if (!(types.includes("text/plain") && types.includes("text/html")) && take(files, event.target)) consume(event);
});

for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
	document.addEventListener(type, (event) => {
		const { dataTransfer, target } = event;
		find("[data-ui-dropping]")?.removeAttribute("data-ui-dropping");
		if (!dataTransfer?.types.includes("Files") || !receiver(target)) return;
		event.preventDefault();
		if (type === "dragover") receiver(target)?.toggleAttribute("data-ui-dropping", true);
		if (type === "drop") take(dataTransfer.files, target);
	});
}

on("change", "#attach [type=file]", (element) => {
	const input = /** @type {HTMLInputElement} */ (element);
	take(input.files, input);
	input.value = "";
});

on("click", "button.attach", (button) => {
	const field = find("[name=comment], [name='task[content]']", button.closest("form"));
	// Outside the page, so that its click does not close an editor.
	const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
	input.onchange = () => take(input.files, field) && field?.focus();
	input.click();
});

on("click", "[data-picture]", (link, event) => {
	if (event.ctrlKey || event.metaKey || event.shiftKey) return;
	consume(event);
	import("./viewer.js").then((script) => script.show(link));
});
