// Turns push notifications on for this browser, and says what stands in the way when it cannot.
import { consume, find, findAll, need, on, onRender } from "./dom.js";
import { hasWorker, startWorker } from "./install.js";
import { post } from "./requests.js";

/** @typedef {"ready" | "lost" | "failed" | "denied" | "not-installed" | "insecure" | "unsupported"} State */

/** A browser that cannot reach its push service may never answer. */
const PATIENCE = 20_000;

let subscribing = false;
let failed = false;
/** Counts the looks at the browser's state, so that a slow one does not undo a later one. */
let looks = 0;

/** Only Safari on an iPhone or an iPad has `standalone` and a touch screen. */
const inSafariTab = () => "standalone" in navigator && !navigator.standalone && navigator.maxTouchPoints > 0;

/** @returns {State | undefined} what keeps this browser from subscribing */
function obstacle() {
	if (!isSecureContext) return "insecure";
	if (!(hasWorker && "PushManager" in window && "Notification" in window)) {
		return inSafariTab() ? "not-installed" : "unsupported";
	}
	return Notification.permission === "denied" ? "denied" : undefined;
}

/** The browser's own subscription, if it has one. */
async function subscription() {
	const registration = await navigator.serviceWorker.getRegistration();
	return registration?.pushManager.getSubscription();
}

/** @returns {Promise<State>} */
async function state() {
	const blocked = obstacle();
	if (blocked) return blocked;
	const known = find("#push-off")?.dataset.endpoint;
	if (known && known === (await subscription().catch(() => null))?.endpoint) return "ready";
	if (failed) return "failed";
	return known ? "lost" : "ready";
}

async function showState() {
	if (!find("#push")) {
		failed = false;
		return;
	}
	const look = ++looks;
	const now = await state();
	if (look !== looks) return;
	for (const part of findAll("#push [data-when]")) {
		part.toggleAttribute("data-ui-shown", (part.dataset.when ?? "").split(" ").includes(now));
	}
}

/**
 * Makes a new subscription. An old one may be for another key, or known to whoever used this browser before.
 * @param {string} applicationServerKey
 */
async function subscribe(applicationServerKey) {
	const pushManager = (await startWorker())?.pushManager;
	if (!pushManager) throw new Error("The browser has refused the service worker.");
	await (await pushManager.getSubscription())?.unsubscribe();
	return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey });
}

/** @param {string} action where the subscription is to be posted */
async function turnOn(action) {
	const key = need("#push").dataset.key ?? "";
	// Safari asks only if nothing has been awaited since the tap.
	if ((await Notification.requestPermission()) !== "granted") return;
	/** @type {Promise<never>} */
	const tooLate = new Promise((_, reject) => setTimeout(reject, PATIENCE));
	const { endpoint, keys } = (await Promise.race([subscribe(key), tooLate])).toJSON();
	post(action, [
		["device[endpoint]", endpoint ?? ""],
		["device[public_key]", keys?.p256dh ?? ""],
		["device[auth_secret]", keys?.auth ?? ""],
	]);
}

on("submit", "form[data-subscribe]", async (form, event) => {
	consume(event);
	if (subscribing) return;
	subscribing = true;
	const button = need("button", form);
	button.setAttribute("aria-disabled", "true");
	failed = await turnOn(form.getAttribute("action") ?? "").then(
		() => false,
		() => true,
	);
	subscribing = false;
	button.removeAttribute("aria-disabled");
	// After a success, the server's answer draws the page again.
	if (failed || Notification.permission !== "granted") showState();
});

// The server forgets the device whether or not this works.
on("submit", "#push-off", () => {
	if (obstacle()) return;
	subscription()
		.then((own) => own?.unsubscribe())
		.catch(() => {});
});

onRender(showState);
// The user may be back from the browser's settings.
for (const type of ["focus", "visibilitychange"]) addEventListener(type, showState);
