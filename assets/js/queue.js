// Shows the changes that wait on this device, and those that the server has refused. The service worker sends them.

import { consume, find, findAll, fromTemplate, need, on, onRender, within } from "./dom.js";
import { startWorker } from "./install.js";
import { say } from "./toast.js";

/** @typedef {import("./change.js").Change} Change */

const NAME = `todolist:${document.body.dataset.base}:queue`;
const ASK_EVERY = 3000;
const news = new BroadcastChannel(NAME);

/** @type {Change[]} */
let changes = [];
/** The changes that this page is sending itself. They are in the queue in case it closes first. */
const underWay = new Set();

export const waiting = () => changes.filter(({ id, refusal }) => refusal === undefined && !underWay.has(id));

async function read() {
	/** @type {Change[]} */
	const all = await Promise.all((await (await caches.open(NAME)).matchAll()).map((entry) => entry.json()));
	changes = all.filter(({ user }) => user === document.body.dataset.user);
	draw();
}

let reading = read().catch(() => {});

/** Reads the queue again, after any reading that is under way. */
function refresh() {
	reading = reading.then(read).catch(() => {});
	return reading;
}

/** @param {Change} change */
export async function begin(change) {
	await reading;
	underWay.add(change.id);
	await (await caches.open(NAME)).put(change.id, Response.json(change));
}

/** @param {Change} change one that the server has answered, or that the user has discarded */
export async function remove({ id }) {
	await (await caches.open(NAME)).delete(id);
	await refresh();
	underWay.delete(id);
	news.postMessage("changed");
}

/** @param {Change} change one that is left for the service worker to send */
export async function leave({ id }) {
	underWay.delete(id);
	await refresh();
	news.postMessage("changed");
	send();
	sendLater();
}

/** Where the browser can, it starts the worker once there is a signal, even if the app is closed by then. */
export const sendLater = () =>
	navigator.serviceWorker.ready.then((ready) => /** @type {any} */ (ready).sync?.register("queue")).catch(() => {});

/** @param {Change} change one that has just been left to wait */
export function offerUndo({ id }) {
	if (!waiting().some((change) => change.id === id)) return;
	say("queued");
	need("#flash [data-said=queued]").dataset.change = id;
}

/** @param {string} id that of a change, which may have been sent by now */
export function takeBack(id) {
	const change = waiting().find((other) => other.id === id);
	if (change) remove(change);
	else say("nothing_to_undo");
}

/**
 * Takes back what a change does to one task, and leaves the rest of its selection waiting.
 * @param {Change} change
 * @param {string} task
 */
async function spare(change, task) {
	if (change.tasks.length === 1) return remove(change);
	const others = (/** @type {string} */ _, /** @type {number} */ i) => change.tasks[i] !== task;
	const [tasks, text] = [change.tasks.filter(others), change.text.split("\n").filter(others).join("\n")];
	const fields = [...new URLSearchParams(change.body)].filter(([name, value]) => name !== "ids" || value !== task);
	await begin({ ...change, tasks, text, body: String(new URLSearchParams(fields)) });
	await leave(change);
}

export const registration = startWorker();

async function send() {
	await reading;
	if (waiting().length > 0) (await registration)?.active?.postMessage({ send: true });
}

/**
 * @param {HTMLElement | null} list
 * @param {string} template
 * @param {Change[]} shown
 */
function fill(list, template, shown) {
	const state = shown.map(({ id }) => id).join();
	if (!list || (list.dataset.uiState ?? "") === state) return;
	list.dataset.uiState = state;
	const items = shown.map(({ id, kind, text, refusal }) => {
		const item = fromTemplate(template);
		item.dataset.change = id;
		need("blockquote", item).textContent = text;
		for (const words of findAll("[data-kind]", item)) words.hidden = words.dataset.kind !== kind;
		const reason = refusal && find(".toast p", new DOMParser().parseFromString(refusal, "text/html"));
		if (reason) need(".reason", item).textContent = reason.textContent;
		return item;
	});
	list.replaceChildren(...items);
}

function draw() {
	const all = waiting();
	const open = find("#pane")?.dataset.task ?? "";
	const of = (/** @type {string[]} */ ...kinds) => all.filter(({ kind }) => kinds.includes(kind));
	const inPane = (/** @type {Change} */ { tasks }) => tasks.includes(open);
	fill(find("#waiting-tasks"), "waiting-row", of("add").reverse());
	fill(find("#waiting-subtasks"), "waiting-row", of("subtask").filter(inPane));
	fill(find("#waiting-comments"), "waiting-row", of("comment").filter(inPane));
	fill(
		find("#refused"),
		"refused-row",
		changes.filter(({ refusal }) => refusal !== undefined),
	);
	for (const marked of findAll("[data-ui-queued]")) marked.removeAttribute("data-ui-queued");
	for (const { kind, tasks } of of("complete", "reopen")) {
		const holders = tasks.flatMap((id) => findAll(`li[data-task="${id}"]${id === open ? ", #pane-heading" : ""}`));
		for (const holder of holders) holder.setAttribute("data-ui-queued", kind);
	}
	const offer = find("#flash [data-change]");
	if (!all.some(({ id }) => id === offer?.dataset.change)) offer?.remove();
	const count = need("#waiting-count");
	count.hidden = all.length === 0;
	if (need("b", count).textContent !== `${all.length}`) need("b", count).textContent = `${all.length}`;
}

on("click", "[data-change] [data-queue]", async (button) => {
	const change = changes.find(({ id }) => id === within(button, "[data-change]")?.dataset.change);
	if (!change) return;
	if (button.dataset.queue === "discard") return remove(change);
	await begin({ ...change, refusal: undefined });
	leave(change);
});

// Pressing the box of a task that waits takes the change back. On the window, this comes before the usual listener.
addEventListener(
	"click",
	(event) => {
		const task = within(within(event.target, "[data-ui-queued] .check"), "[data-task]")?.dataset.task ?? "";
		const change = waiting().findLast(({ kind, tasks }) => /complete|reopen/.test(kind) && tasks.includes(task));
		if (!change) return;
		consume(event);
		spare(change, task);
	},
	true,
);

news.onmessage = async ({ data }) => {
	await refresh();
	if (data === "sent" && changes.length === 0) say("sent");
};
onRender(draw);
send();
setInterval(send, ASK_EVERY);
