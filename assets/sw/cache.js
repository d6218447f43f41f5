// Keeps the assets and the pages that a user has seen, as the server drew them, for when it cannot be reached.
// Each release has caches of its own, so a stored page always finds the scripts that it was drawn for.

const CACHE_PREFIX = `todolist:${BASE}:`;
const ASSET_CACHE = `${CACHE_PREFIX}assets:${VERSION}`;
const PAGE_CACHE = `${CACHE_PREFIX}pages:${VERSION}`;
const MOST_PAGES = 60;
/** It stands in for any page that is not stored. */
const NOT_STORED = `${BASE}/offline`;
const ALWAYS_STORED = [`${BASE}/`, `${BASE}/tasks/mine`];

/** @param {string} kind */
const cachesOf = async (kind) => (await caches.keys()).filter((name) => name.startsWith(`${CACHE_PREFIX}${kind}:`));

async function wipePages() {
	for (const name of await cachesOf("pages")) await caches.delete(name);
}

/**
 * Wipes the pages unless they belong to the user that an answer was for.
 * @param {Response} response
 */
async function checkOwner(response) {
	const user = response.headers.get("Todolist-User");
	if (user === null) return;
	for (const name of await cachesOf("pages")) {
		const cache = await caches.open(name);
		const [first] = await cache.keys();
		const page = first && (await cache.match(first, { ignoreVary: true }));
		if (user === "0" || (page && page.headers.get("Todolist-User") !== user)) await caches.delete(name);
	}
}

/**
 * Asks for a page to store. It is no visit: it marks nothing as read.
 * @param {string} url
 */
async function fetchToStore(url) {
	const headers = { "Todolist-Store": "true" };
	const response = await fetch(url, { headers, redirect: "manual", signal: AbortSignal.timeout(20_000) });
	await checkOwner(response);
	return response;
}

/**
 * @param {string} url
 * @param {Cache} cache opened beforehand, so that an answer that comes after a wipe is stored nowhere
 * @returns {Promise<string | null>} the page's stamp: the release, then what its user can see
 */
async function storePage(url, cache) {
	const response = await fetchToStore(url);
	const stamp = response.headers.get("Todolist-Stamp");
	if (response.ok && stamp?.startsWith(`${VERSION}/`)) await cache.put(url, response);
	else if ([403, 404].includes(response.status)) await cache.delete(url, { ignoreVary: true });
	return stamp;
}

/** @param {string[]} urls the latest seen last */
async function storePages(urls) {
	if (await signedOutPage()) return finishSignOut();
	let cache = await caches.open(PAGE_CACHE);
	const stamp = await storePage(ALWAYS_STORED[0], cache);
	if (!stamp?.startsWith(`${VERSION}/`)) return;
	cache = await caches.open(PAGE_CACHE);
	// A page with another stamp may show a list that its user has lost.
	const outdated = [];
	for (const request of await cache.keys()) {
		const page = await cache.match(request, { ignoreVary: true });
		if (page?.headers.get("Todolist-Stamp") !== stamp) outdated.push(request.url);
	}
	for (const url of outdated) await cache.delete(url, { ignoreVary: true });
	const absolute = (/** @type {string} */ url) => new URL(url, location.href).href;
	const missing = [];
	for (const url of [NOT_STORED, ALWAYS_STORED[0]])
		if (!(await cache.match(url, { ignoreVary: true }))) missing.push(url);
	const others = urls.filter((url) => absolute(url) !== absolute(ALWAYS_STORED[0]));
	for (const url of new Set([...missing, ...ALWAYS_STORED.slice(1), ...outdated, ...others].map(absolute))) {
		await storePage(url, cache);
	}
	const kept = [NOT_STORED, ...ALWAYS_STORED].map(absolute);
	const recent = (await cache.keys()).filter(({ url }) => !kept.includes(url));
	for (const request of recent.slice(0, -MOST_PAGES)) await cache.delete(request, { ignoreVary: true });
}

/**
 * A task's address also names the list beside it, and a list's may name a layout. Both matter less than seeing it.
 * @param {string} url
 */
async function storedPage(url) {
	const options = { cacheName: PAGE_CACHE, ignoreVary: true };
	const exact = await caches.match(url, options);
	if (exact || !(await caches.has(PAGE_CACHE))) return exact;
	const isTask = /\/tasks\/\d+$/.test(new URL(url, location.href).pathname);
	const subject = (/** @type {string} */ address) => {
		const { pathname, searchParams } = new URL(address, location.href);
		searchParams.delete("layout");
		return isTask ? pathname : `${pathname}?${searchParams}`;
	};
	const latest = (await (await caches.open(PAGE_CACHE)).keys()).findLast((key) => subject(key.url) === subject(url));
	return latest && caches.match(latest, options);
}

async function install() {
	await (await caches.open(ASSET_CACHE)).addAll(ASSETS);
	const urls = [];
	for (const name of await cachesOf("pages"))
		urls.push(...(await (await caches.open(name)).keys()).map(({ url }) => url));
	if (urls.length > 0) await storePages(urls);
	await worker.skipWaiting();
}

async function activate() {
	await worker.registration.navigationPreload.enable();
	for (const name of [...(await cachesOf("assets")), ...(await cachesOf("pages"))]) {
		if (name !== ASSET_CACHE && name !== PAGE_CACHE) await caches.delete(name);
	}
	await worker.clients.claim();
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));

let storing = Promise.resolve();

/** @param {string[]} urls */
function storeInTurn(urls) {
	storing = storing.then(() => storePages(urls)).catch(() => {}); // Without the server, what is stored stays.
	return storing;
}

worker.addEventListener("message", (event) => {
	if (event.data.store) event.waitUntil(storeInTurn(event.data.store));
	if (event.data.wipe) event.waitUntil(storing.then(wipePages));
});
