// Hands the challenge of #passkey to the device, and sends the form with its answer. It runs on pages that stand alone.
//
// It converts to and from JSON by hand: the passkeys of password managers often lack the browser's own methods.

const form = /** @type {HTMLFormElement} */ (document.getElementById("passkey"));
const failure = /** @type {HTMLElement} */ (document.getElementById("passkey-failed"));
let asking = new AbortController();

/** @param {string} text in base64url */
const toBytes = (text) => Uint8Array.from(atob(text.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));

/** @param {ArrayBuffer} bytes */
const toText = (bytes) =>
	btoa(String.fromCharCode(...new Uint8Array(bytes)))
		.replace(/\+/g, "-")
		.replace(/\//g, "_")
		.replace(/=/g, "");

/** @param {AbortSignal} signal */
async function ask(signal) {
	const publicKey = JSON.parse(form.dataset.options ?? "");
	publicKey.challenge = toBytes(publicKey.challenge);
	const known = [publicKey.user, publicKey.allowCredentials, publicKey.excludeCredentials].flat();
	for (const named of known) if (named) named.id = toBytes(named.id);

	const credential = await navigator.credentials[publicKey.user ? "create" : "get"]({ publicKey, signal });
	const { rawId, type, response } = /** @type {PublicKeyCredential} */ (credential);
	/** @type {Record<string, unknown>} */
	const parts = { transports: /** @type {AuthenticatorAttestationResponse} */ (response).getTransports?.() };
	for (const name of ["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"]) {
		const bytes = Reflect.get(response, name);
		if (bytes) parts[name] = toText(bytes);
	}
	return JSON.stringify({ id: toText(rawId), rawId: toText(rawId), type, response: parts });
}

async function start() {
	asking.abort();
	asking = new AbortController();
	const { signal } = asking;
	failure.hidden = true;
	try {
		form.answer.value = await ask(signal);
		form.submit();
	} catch {
		if (!signal.aborted) failure.hidden = false;
	}
}

form.addEventListener("submit", (event) => {
	event.preventDefault();
	start();
});
if ("atOnce" in form.dataset) start();
