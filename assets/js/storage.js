// What this browser keeps for the signed-in user, for a week. Where storage is refused, it lasts as long as the page.

const PREFIX = `todolist:${document.body.dataset.base}:`;
const OWN = `${PREFIX}${document.body.dataset.user}:`;
const LIFETIME = 7 * 24 * 3600 * 1000;

/** @type {Map<string, unknown>} */
const fallback = new Map();

/**
 * @param {string} name
 * @param {"localStorage" | "sessionStorage"} [area]
 * @returns {any} undefined if there is nothing
 */
export function recall(name, area = "localStorage") {
	try {
		return fallback.get(name) ?? JSON.parse(window[area].getItem(OWN + name) ?? "{}").value;
	} catch {
		return undefined;
	}
}

/**
 * @param {string} name
 * @param {unknown} value undefined forgets it
 * @param {"localStorage" | "sessionStorage"} [area]
 */
export function keep(name, value, area = "localStorage") {
	fallback.delete(name);
	try {
		if (value === undefined) window[area].removeItem(OWN + name);
		else window[area].setItem(OWN + name, JSON.stringify({ value, at: Date.now() }));
	} catch {
		fallback.set(name, value);
	}
}

try {
	for (const [key, entry] of Object.entries(localStorage)) {
		if (key.startsWith(PREFIX) && JSON.parse(entry).at < Date.now() - LIFETIME) localStorage.removeItem(key);
	}
} catch {
	// There is no storage to tidy.
}
