// Makes the keyboard behave as if the server answered at once.
//
// While the page waits for an answer that changes what keys mean (another list, a form, a new row), keys are
// queued, then played in order. If the wait fails they are not played, since they were meant for another screen,
// and any text among them is shown.

import { consume } from "./dom.js";
import { showUnplayed } from "./toast.js";

/** Fewer characters than this are taken for shortcuts. */
const SHORTEST_TEXT = 5;

/** @type {{ play: () => void, text: string }[]} */
let queued = [];
let holds = 0;

/** Reports whether the page is waiting for an answer. */
export const waiting = () => holds > 0;

/** Reports whether keys are queued, which no later key may overtake. */
export const backlog = () => queued.length > 0;

/**
 * @param {() => void} play
 * @param {string} text what it would type, with "\b" for rubbing out
 */
export function enqueue(play, text) {
	queued.push({ play, text });
}

function abandon() {
	/** @type {string[]} */
	const typed = [];
	for (const character of queued.map(({ text }) => text).join("")) {
		if (character === "\b") typed.pop();
		else typed.push(character);
	}
	queued = [];
	const text = typed.join("").trim();
	if (text.length >= SHORTEST_TEXT) showUnplayed(text);
}

/** @returns {(succeeded?: boolean) => void} ends the wait */
export function hold() {
	holds++;
	document.body.toggleAttribute("data-ui-waiting", true);
	return (succeeded = true) => {
		holds--;
		if (!succeeded) abandon();
		// A microtask lets every other listener of the answer finish first.
		queueMicrotask(() => {
			while (holds === 0 && queued.length > 0) queued.shift()?.play();
			document.body.toggleAttribute("data-ui-waiting", holds > 0);
		});
	};
}

// A click or the Back button would change the screen that the queued keys are meant for.
for (const type of ["pointerdown", "mousedown", "click"]) {
	addEventListener(type, (event) => backlog() && event.isTrusted && consume(event), true);
}
addEventListener("popstate", abandon);
