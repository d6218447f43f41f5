// Sends the changes that wait on this device, in order. The browser also starts this when the app is closed.

const QUEUE = `${CACHE_PREFIX}queue`;
const queueNews = new BroadcastChannel(QUEUE);

/** The server may take these later. */
const NOT_NOW = [0, 401, 408, 429, 502, 503, 504];

/**
 * @param {Change} change
 * @param {string} token is valid for one session alone, so the change cannot be made as someone who signs in meanwhile
 */
function sendChange({ url, body, at, zone }, token) {
	const fields = new URLSearchParams(body);
	fields.set("_csrf_token", token);
	// The server is told the change's age, since this device's clock may be wrong.
	const headers = { "Todolist-Queued": `${Math.max(0, Math.round((Date.now() - at) / 1000))} ${zone}` };
	return fetch(url, { method: "POST", body: fields, headers, redirect: "manual", signal: AbortSignal.timeout(20_000) });
}

/** It fails if a change must still wait, so that the browser tries again. */
async function sendQueue() {
	await finishSignOut();
	const cache = await caches.open(QUEUE);
	/** @type {Change[]} */
	const changes = await Promise.all((await cache.matchAll()).map((entry) => entry.json()));
	const waiting = changes.filter(({ refusal }) => refusal === undefined);
	if (waiting.length === 0) return;
	const { status, headers } = await fetchToStore(NOT_STORED);
	if (status === 401) return; // They wait for their user to sign in again.
	const token = headers.get("Todolist-Csrf");
	if (status !== 200 || !token) throw new Error(`the server answered ${status}`);
	const own = waiting.filter(({ user }) => user === headers.get("Todolist-User"));
	for (const change of own) {
		if (!(await cache.match(change.id))) continue; // It has been discarded meanwhile.
		const response = await sendChange(change, token);
		if (NOT_NOW.includes(response.status)) throw new Error(`the server answered ${response.status}`);
		if (response.status === 204) await cache.delete(change.id);
		else await cache.put(change.id, Response.json({ ...change, refusal: await response.text() }));
		queueNews.postMessage(response.status === 204 && change === own.at(-1) ? "sent" : "changed");
	}
	if (own.length > 0 && (await caches.has(PAGE_CACHE))) await storeInTurn(own.map(({ page }) => page));
}

/** @type {Promise<void> | undefined} */
let sending;

function sendOnce() {
	sending ??= sendQueue().finally(() => {
		sending = undefined;
	});
	return sending;
}

worker.addEventListener("sync", (event) => event.waitUntil(sendOnce()));
worker.addEventListener("message", (event) => event.data.send && event.waitUntil(sendOnce().catch(() => {})));
