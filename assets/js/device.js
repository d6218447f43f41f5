// The settings of this device: installing the app, and keeping pages for use with no signal.

import { find, findAll, on, onRender } from "./dom.js";
import { hasWorker, installed, offer, startWorker, worksOffline } from "./install.js";
import { loadScripts } from "./screens.js";

const registration = startWorker();

function draw() {
	const install = installed() ? "installed" : offer.event ? "offered" : "by-hand";
	const state = hasWorker ? [install, "possible"] : ["impossible"];
	for (const part of findAll("[data-device]")) {
		part.toggleAttribute("data-ui-shown", state.includes(part.dataset.device ?? ""));
	}
	/** @type {HTMLInputElement | null} */
	const box = find("#offline-here");
	if (box) box.checked = worksOffline();
}

on("click", "#install", () => {
	offer.event?.prompt?.();
	offer.event = undefined; // It works once.
	find("#heading")?.focus();
	draw();
});

on("change", "#offline-here", async (box) => {
	const wanted = worksOffline(/** @type {HTMLInputElement} */ (box).checked);
	draw();
	loadScripts();
	(await registration)?.active?.postMessage(wanted ? { store: [] } : { wipe: true });
});

onRender(draw);
addEventListener("beforeinstallprompt", draw);
