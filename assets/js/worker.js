// Holds one stream for all of a browser's tabs, since HTTP/1.1 allows it only six connections to a server.
// Each tab says which regions it shows, and is sent them whenever the server closes a batch.

/**
 * @typedef {{ shell: string, csrf: string }} Session
 * @typedef {{ state: "offline" } | { state: "signed-out" }
 *   | { state: "synced", revision: number, session: Session, regions: Record<string, string> }} Report
 */

/** The server's limit. The tabs that spoke last come first. */
const MAX_REGIONS = 48;
/** The server sends a heartbeat every 15 seconds. */
const SILENCE = 35_000;
const LONGEST_WAIT = 3000;
const PART_SEPARATOR = ' id="';

/** @type {Map<MessagePort, string[]>} */
const tabs = new Map();
/** @type {Record<string, string>} */
let regions = {};
let session = { shell: "", csrf: "" };
/** It is -1 until this connection has closed a batch. */
let revision = -1;
/** @type {string[]} */
let streaming = [];
let url = "";
let failures = 0;
let heardAt = 0;
let connection = new AbortController();

/**
 * @param {MessagePort} port
 * @param {string[]} keys
 */
function report(port, keys) {
	const own = Object.fromEntries(keys.map((key) => [key, regions[key]]));
	port.postMessage({ state: "synced", revision, session, regions: own });
}

/** @param {Report} message */
function broadcast(message) {
	for (const port of tabs.keys()) port.postMessage(message);
}

/** @param {[string, ...(string | [number, number])[]]} data a region's key, then its new parts and runs of its old ones */
function patch([key, ...parts]) {
	const old = regions[key].split(PART_SEPARATOR);
	regions[key] = parts.flatMap((part) => (typeof part === "string" ? part : old.slice(...part))).join(PART_SEPARATOR);
}

/** @param {string} block one server-sent event */
function receive(block) {
	const [first, json, ...html] = block.split("\ndata: ");
	const [name, data] = [first.slice("event: ".length), json && JSON.parse(json)];
	if (name === "session") session = data;
	if (name === "region") regions[data] = html.join("\n");
	if (name === "patch") patch(data);
	if (name !== "synced") return;
	revision = data;
	failures = 0;
	for (const [port, keys] of tabs) report(port, keys);
}

/**
 * EventSource cannot tell a session that has ended from a server that is away, so the stream is read by hand.
 * @param {AbortSignal} signal
 */
async function read(signal) {
	const watch = streaming.map((key) => `&watch=${encodeURIComponent(key)}`).join("");
	const response = await fetch(url + watch, { signal, redirect: "manual", headers: { Accept: "text/event-stream" } });
	if (response.type === "opaqueredirect") return broadcast({ state: "signed-out" });
	const reader = response.ok ? response.body?.pipeThrough(new TextDecoderStream()).getReader() : undefined;
	let buffer = "";
	for (let chunk = await reader?.read(); chunk && !chunk.done && !signal.aborted; chunk = await reader?.read()) {
		heardAt = Date.now();
		const blocks = (buffer + chunk.value).split("\n\n");
		buffer = blocks.pop() ?? "";
		blocks.forEach(receive);
	}
}

async function connect() {
	connection.abort();
	connection = new AbortController();
	const { signal } = connection;
	streaming = [...new Set([...tabs.values()].reverse().flat())].slice(0, MAX_REGIONS);
	[regions, revision, heardAt] = [{}, -1, Date.now()];
	if (streaming.length === 0) return;
	await read(signal).catch(() => {});
	if (signal.aborted) return;
	revision = -1;
	// The first try is quiet: a stream also ends when its session is replaced.
	if (failures > 0) broadcast({ state: "offline" });
	const wait = Math.min(100 * 2 ** failures++, LONGEST_WAIT) * (0.5 + Math.random() / 2);
	setTimeout(() => signal.aborted || connect(), wait);
}

/** @param {MessagePort} port */
function serve(port) {
	port.onmessage = ({ data }) => {
		tabs.delete(port);
		if (data.keys.length > 0) tabs.set(port, data.keys);
		// A tab with another token has signed in since the stream began. The part before the dot names the session.
		const same = (data.url ?? url) === url && (data.csrf ?? session.csrf).split(".")[0] === session.csrf.split(".")[0];
		const covered = same && data.keys.every((/** @type {string} */ key) => streaming.includes(key));
		url = data.url ?? url;
		if (!covered || data.reconnect || tabs.size === 0 || revision < 0) connect();
		else if (data.keys.length > 0) report(port, data.keys);
	};
}

// After a sleep or a change of network a connection can be dead without having closed.
setInterval(() => {
	if (tabs.size === 0 || Date.now() - heardAt < SILENCE) return;
	broadcast({ state: "offline" });
	connect();
}, 1000);

if ("onconnect" in self) self.onconnect = (/** @type {MessageEvent} */ event) => serve(event.ports[0]);
else serve(/** @type {any} */ (self));
