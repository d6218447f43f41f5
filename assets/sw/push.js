// Shows the notifications that the server pushes, and opens their task when one is tapped.

/**
 * What internal/push sends.
 * @typedef {{ title: string, body: string, lang: string, path: string, tag: string, unread: number }} PushedMessage
 */

/** @param {PushedMessage} message */
async function showPushed({ title, body, lang, path, tag, unread }) {
	const icon = `${BASE}/assets/${VERSION}/icon-192.png`;
	// Several installations can share one origin, and so one set of tags.
	await worker.registration.showNotification(title, { body, lang, icon, tag: `${BASE}/${tag}`, data: { path } });
	// Only an installed app has a badge.
	await worker.navigator.setAppBadge?.(unread).catch(() => {});
}

/**
 * Takes the window that was last in use to a path, or opens one.
 * @param {string} path
 */
async function openPushed(path) {
	const [latest] = await worker.clients.matchAll({ type: "window" });
	try {
		// A browser lets a tap focus or open one window, for a moment only, so that comes first.
		if (latest) return await (await latest.focus()).navigate(path);
	} catch {
		// It has closed meanwhile.
	}
	return worker.clients.openWindow(path);
}

/** Leaves nothing of a user's tasks among the device's notifications. */
async function clearPushed() {
	for (const notification of await worker.registration.getNotifications()) notification.close();
}

worker.addEventListener("fetch", (event) => {
	const { mode, url } = event.request;
	// A browser without notifications has none to clear.
	if (mode === "navigate" && new URL(url).pathname === `${BASE}/logout`) event.waitUntil(clearPushed().catch(() => {}));
});

worker.addEventListener("push", (event) => {
	if (event.data) event.waitUntil(showPushed(event.data.json()));
});

worker.addEventListener("notificationclick", (event) => {
	event.notification.close();
	event.waitUntil(openPushed(event.notification.data?.path ?? `${BASE}/`));
});
