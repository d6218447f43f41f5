// Swiping a row to the right completes it, and to the left opens its date. Both are also in the task's pane.

import { choose, editable } from "./choose.js";
import { selected } from "./cursor.js";
import { find, need, on, within } from "./dom.js";

/** In pixels: the move that begins a swipe, the one that makes it count, and the edge that is the system's. */
const [SLACK, FAR, EDGE] = [12, 96, 16];

/** @type {{ row: HTMLElement, x: number, y: number, by?: number } | undefined} */
let swipe;

/** @param {HTMLElement} row */
const check = (row) => find("button.check", row);

/** @param {boolean} counts */
function end(counts) {
	if (!swipe) return;
	const { row, by = 0 } = swipe;
	swipe = undefined;
	row.style.removeProperty("--swipe");
	for (const name of ["data-ui-swipe", "data-ui-swipe-label", "data-ui-far"]) row.removeAttribute(name);
	if (!counts || Math.abs(by) < FAR) return;
	if (by > 0) check(row)?.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, detail: 1 }));
	else choose("due", row);
}

on("touchstart", "#list:not(.wide) .task", (row, { touches, target }) => {
	end(false);
	const { clientX: x, clientY: y } = touches[0];
	const free = touches.length === 1 && selected().length === 0 && !within(target, ".rename, .pick");
	if (free && x > EDGE && x < innerWidth - EDGE) swipe = { row, x, y };
});

addEventListener(
	"touchmove",
	(event) => {
		if (!swipe) return;
		const { row } = swipe;
		const [across, down] = [event.touches[0].clientX - swipe.x, event.touches[0].clientY - swipe.y];
		if (swipe.by === undefined) {
			if (Math.hypot(across, down) < SLACK) return;
			const held = "uiDragging" in document.body.dataset || selected().length > 0;
			if (held || Math.abs(across) < 2 * Math.abs(down)) return end(false);
		}
		if (event.cancelable) event.preventDefault();
		const label = across > 0 ? check(row)?.ariaLabel : editable(row) && need("[data-reschedule]").dataset.reschedule;
		swipe.by = label ? across : 0;
		row.style.setProperty("--swipe", `${swipe.by}px`);
		Object.assign(row.dataset, { uiSwipe: across > 0 ? "right" : "left", uiSwipeLabel: label || "" });
		row.toggleAttribute("data-ui-far", Math.abs(swipe.by) >= FAR);
	},
	{ passive: false },
);
addEventListener("touchend", () => end(true));
addEventListener("touchcancel", () => end(false));
