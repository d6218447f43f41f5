// The installed app: its service worker, its badge, and whether this device keeps pages for use with no signal.

import { find, on, onRender } from "./dom.js";

const { base, user } = document.body.dataset;
/** Unlike what storage.js keeps, this choice does not expire. */
const CHOICE = `todolist-offline:${base}:${user}`;

export const installed = () => matchMedia("(display-mode: standalone)").matches;

/** A browser has service workers only over https, or on localhost. */
export const hasWorker = "serviceWorker" in navigator;

/** @returns {Promise<ServiceWorkerRegistration | undefined>} nothing, if the browser refuses one */
export async function startWorker() {
	if (!hasWorker) return undefined;
	const { serviceWorker } = navigator;
	// With no signal that fails, and the worker that is there goes on.
	const registered = await serviceWorker.register(`${base}/service-worker.js`).catch(() => serviceWorker.controller);
	return registered ? serviceWorker.ready : undefined;
}

/** @param {boolean} [wanted] sets it; the installed app starts with it on */
export function worksOffline(wanted) {
	try {
		if (wanted !== undefined || (installed() && !localStorage[CHOICE])) localStorage[CHOICE] = wanted ?? true;
		return hasWorker && localStorage[CHOICE] === "true";
	} catch {
		return false;
	}
}

/** @type {{ event?: Event & { prompt?: () => void } }} the browser's offer to install, for the page of settings */
export const offer = {};

addEventListener("beforeinstallprompt", (event) => {
	offer.event = event;
});
addEventListener("appinstalled", startWorker);
if (installed()) startWorker();

let badge = -1;

/** @param {number} unread */
function showBadge(unread) {
	if (unread !== badge) navigator.setAppBadge?.(unread).catch(() => {});
	badge = unread;
}

// A stored page knows less than the last push did.
onRender(() => find("#stored") ?? showBadge(Number.parseInt(find("#sidebar")?.dataset.unread || "0", 10)));
on("click", "#sign-out", () => showBadge(0));
