// Copies the link that a page shows.
import { need, on } from "./dom.js";

on("click", "[data-copy]", async (button) => {
	const link = need("code", button.parentElement ?? document);
	getSelection()?.selectAllChildren(link);
	// A page that is served over plain HTTP has no clipboard, but can still copy its selection.
	const copied = await (navigator.clipboard?.writeText(link.textContent ?? "") ?? Promise.reject()).then(
		() => true,
		() => document.execCommand("copy"),
	);
	if (copied) button.textContent = button.dataset.copied ?? "";
});
