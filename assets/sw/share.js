// Takes what another app shares. It stays on the device until the user confirms the task: see assets/js/share.js.

/** @param {Request} request */
async function keepShare(request) {
	const cache = await caches.open(`${CACHE_PREFIX}share`);
	await cache.put(`${BASE}/share`, new Response(await request.formData()));
	return Response.redirect(`${BASE}/share`, 303);
}
