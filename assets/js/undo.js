// The actions that this tab can take back, latest last.

import { consume, find, need, on, onRender } from "./dom.js";
import { post, succeeded, whenIdle } from "./requests.js";
import { keep, recall } from "./storage.js";
import { say } from "./toast.js";
import { hold } from "./turns.js";

const DEPTH = 50;

/**
 * An empty entry stands for an action that changed nothing, so that undoing it does not reach an earlier one.
 * An address stands for a change that was left to wait on this device.
 */
const stack = () => /** @type {string[]} */ (recall("undo", "sessionStorage") ?? []);

/** @param {string[]} actions */
const store = (actions) => keep("undo", actions.slice(-DEPTH), "sessionStorage");

/** @type {WeakSet<Element>} */
const noted = new WeakSet();

/** @param {string} action */
function send(action) {
	post(need("#undo").dataset.post ?? "", [["action", action]], {
		undoing: true,
		onEnd: (done) => done && store(stack().filter((other) => other !== action)),
	});
}

/** Takes back the latest action, once the server has said what that was. */
export function undo() {
	const release = hold();
	whenIdle(() => {
		const action = stack().at(-1);
		if (action?.startsWith("/")) {
			store(stack().slice(0, -1));
			import("./queue.js").then(({ takeBack }) => takeBack(action));
		} else if (action) {
			send(action);
		} else {
			store(stack().slice(0, -1));
			say("nothing_to_undo");
		}
		release();
	});
}

const offered = () => find("#flash [name=action]")?.getAttribute("value") ?? "";

onRender(() => {
	const input = find("#flash [name=action]");
	if (!input || noted.has(input)) return;
	noted.add(input);
	store([...stack().filter((action) => action !== offered()), offered()]);
});

document.addEventListener("htmx:finally:request", ({ detail: { ctx } }) => {
	if (ctx.change) store([...stack(), ctx.change]);
	else if (ctx.request?.method === "POST" && !ctx.undoing && !(succeeded(ctx) && offered())) store([...stack(), ""]);
});

on("click", "#undo", undo);
on("submit", "#flash form:has([name=action])", (form, event) => {
	consume(event);
	send(offered());
	form.closest(".toast")?.remove();
});
