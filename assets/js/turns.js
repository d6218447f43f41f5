// Makes the keyboard behave as if the server answered at once.
//
// While the page waits for an answer that changes what keys mean (another list, a form, a new row), keys are
// queued, then played in order. If the wait fails they are dropped, since they were meant for another screen.

import { consume } from "./dom.js";

/** @type {(() => void)[]} */
let queued = [];
let holds = 0;

/** Reports whether the page is waiting for an answer. */
export const waiting = () => holds > 0;

/** Reports whether keys are queued, which no later key may overtake. */
export const backlog = () => queued.length > 0;

/** @param {() => void} play */
export function enqueue(play) {
	queued.push(play);
}

/** @returns {(succeeded?: boolean) => void} ends the wait */
export function hold() {
	holds++;
	return (succeeded = true) => {
		holds--;
		if (!succeeded) queued = [];
		// A microtask lets every other listener of the answer finish first.
		queueMicrotask(() => {
			while (holds === 0 && queued.length > 0) queued.shift()?.();
		});
	};
}

// A click or the Back button would change the screen that the queued keys are meant for.
for (const type of ["pointerdown", "mousedown", "click"]) {
	addEventListener(type, (event) => backlog() && event.isTrusted && consume(event), true);
}
addEventListener("popstate", () => {
	queued = [];
});
