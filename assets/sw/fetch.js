// Answers for the server when it does not. A page always comes from the server if it can, so it is never stale.

/** How long a page waits for a weak signal before its stored copy is shown. That copy then goes live by itself. */
const PATIENCE = 3000;

/** @param {FetchEvent} event */
async function loadPage(event) {
	const signedOut = await signedOutPage();
	if (!signedOut) return loadOrRecall(event);
	const login = finishSignOut().then(
		() => Response.redirect(`${BASE}/login`, 303),
		() => signedOut,
	);
	event.waitUntil(Promise.allSettled([login, event.preloadResponse]));
	return Promise.race([login, new Promise((resolve) => setTimeout(resolve, PATIENCE, signedOut))]);
}

/** @param {FetchEvent} event */
async function loadOrRecall(event) {
	// Only the browser's own request says truly which site it comes from, and that it is for a page.
	const answer = event.preloadResponse.then(async (preloaded) => {
		const response = preloaded ?? (await fetch(event.request));
		await checkOwner(response);
		return response;
	});
	const usable = answer.then((response) => (response.status > 501 ? undefined : response)).catch(() => undefined);
	event.waitUntil(usable);
	const early = await Promise.race([usable, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
	return early ?? (await storedPage(event.request.url)) ?? (await usable) ?? (await storedPage(NOT_STORED)) ?? answer;
}

/** @param {Request} request */
async function loadAsset(request) {
	return (await caches.match(request, { cacheName: ASSET_CACHE, ignoreVary: true })) ?? fetch(request);
}

worker.addEventListener("fetch", (event) => {
	const { method, mode, url } = event.request;
	const { origin, pathname } = new URL(url);
	const path = pathname.slice(BASE.length);
	if (origin !== location.origin) return;
	if (path.startsWith(`/assets/${VERSION}/`)) return event.respondWith(loadAsset(event.request));
	if (mode !== "navigate") return;
	// Whoever signs out wants the pages gone, even if the server does not hear of it.
	if (method === "POST" && path === "/logout") event.waitUntil(wipePages());
	else if (method === "GET") event.respondWith(loadPage(event));
	else if (path === "/share") event.respondWith(keepShare(event.request));
});
