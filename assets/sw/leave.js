// Ends the session of a user who signed out with no signal. Until that is done, the site shows nothing of theirs.

/** It holds the page that says so, which assets/js/offline.js has put there with its user's id. */
const SIGNING_OUT = `${CACHE_PREFIX}signing-out`;

const signedOutPage = () => caches.match(`${BASE}/logout`, { cacheName: SIGNING_OUT });

/** It fails if the sign-out must still wait. */
async function finishSignOut() {
	const page = await signedOutPage();
	if (!page) return;
	await wipePages();
	const { status, headers } = await fetchToStore(NOT_STORED);
	const user = headers.get("Todolist-User");
	if (user === page.headers.get("Todolist-User")) {
		const body = new URLSearchParams({ _csrf_token: headers.get("Todolist-Csrf") ?? "" });
		const signal = AbortSignal.timeout(20_000);
		const answer = await fetch(`${BASE}/logout`, { method: "POST", body, redirect: "manual", signal });
		if (answer.status >= 400) throw new Error(`the server answered ${answer.status}`);
	} else if (user === null && status >= 500) throw new Error(`the server answered ${status}`);
	await caches.delete(SIGNING_OUT);
}
