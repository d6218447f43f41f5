// Refuses a file that is too large before it is sent.

import { on } from "./dom.js";

on("change", "[type=file][data-max]", (element) => {
	const input = /** @type {HTMLInputElement} */ (element);
	const { max, tooLarge = "" } = input.dataset;
	input.setCustomValidity((input.files?.[0]?.size ?? 0) > Number(max) ? tooLarge : "");
	input.reportValidity();
});
