// The keys of the board and the calendar, and the columns that load more as they scroll.

import { cursor, focusRow, rows } from "./cursor.js";
import { find, typing, within } from "./dom.js";
import { arrowOf, dayAddress, keepInSight, mayMove, moveAddress, moveTo, rowsIn, subjects, zones } from "./move.js";
import { commanded } from "./replay.js";
import { busy, go, post } from "./requests.js";

/** How near the end of a column, in pixels, scrolling asks for more. */
const AHEAD = 300;
/** @type {Record<string, number>} */
const days = { Left: -1, Right: 1, Up: -7, Down: 7 };

/**
 * @param {Element | null} column
 * @param {Partial<HtmxContext>} options
 * @returns {boolean} whether there is more to come
 */
function extend(column, options) {
	const more = find("[data-more-cards]", column)?.getAttribute("href");
	// A pane that is not a task's would be closed by that address.
	if (!more || find("#pane:not([data-live^=detail])")) return false;
	go(more, { away: false, extending: true, ...options });
	return true;
}

document.addEventListener(
	"scroll",
	({ target }) => {
		const cards = within(target, ".cards");
		if (!cards || busy()) return;
		if (cards.scrollHeight - cards.scrollTop - cards.clientHeight < AHEAD) extend(cards, { optimistic: true });
	},
	true,
);

/**
 * Goes to the card at the same height in the nearest column or day that has any.
 * @param {number} step
 */
function goAcross(step) {
	const from = cursor();
	const zone = from?.parentElement;
	if (!from || !zone) return focusRow(rows()[0]);
	const all = zones().filter((other) => other === zone || rowsIn(other).length > 0);
	const cards = rowsIn(all[all.indexOf(zone) + step] ?? zone);
	focusRow(cards[rowsIn(zone).indexOf(from)] ?? cards.at(-1));
}

/** @param {string} direction */
function carry(direction) {
	const moving = subjects();
	const from = moving[0]?.parentElement;
	if (!from) return;
	const zone = zones()[zones().indexOf(from) + days[direction]];
	if (zone) {
		const place = zone.dataset.section === "done" ? 0 : rowsIn(from).indexOf(moving[0]);
		moveTo(moving, { zone, next: rowsIn(zone)[place] });
		if (cursor()) focusRow(cursor());
	} else if (from.dataset.day && mayMove(moving)) {
		const date = new Date(from.dataset.day);
		date.setUTCDate(date.getUTCDate() + days[direction]);
		const day = date.toISOString().slice(0, 10);
		post(dayAddress(moving), [["choose", day]], { onEnd: (succeeded) => succeeded && keepInSight(moving[0], day) });
	} else if (direction === "Left" && Number(from.dataset.section) > 0 && mayMove(moving)) {
		// The column of no section shows only once it has a card.
		post(moveAddress(moving), [["section", "0"]]);
	}
}

/** The card that was last brought into view, and whether the pane was open then. */
let revealed = "";

document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
	const now = `${cursor()?.id} ${find("#pane") !== null}`;
	if (ctx.response && !ctx.extending && now !== revealed) {
		within(cursor(), ".cards .task")?.scrollIntoView({ block: "nearest", inline: "nearest" });
	}
	revealed = now;
});

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function meaning(event) {
	const board = find("#board");
	if ((!board && !find("#days")) || typing() || commanded(event)) return undefined;
	const letters = !("noShortcuts" in document.body.dataset) && !event.altKey;
	const column = within(cursor(), ".column");
	if (board && letters && event.key === "c") {
		const field = find("[type=text]", column) ?? find("[type=text]", board);
		return field ? () => field.focus() : undefined;
	}
	const direction = arrowOf(event) ?? (letters ? { h: "Left", j: "Down", k: "Up" }[event.key] : undefined);
	if (direction === "Left" || direction === "Right") {
		return event.shiftKey || event.altKey ? () => carry(direction) : () => goAcross(days[direction]);
	}
	if (direction && event.altKey) return board ? undefined : () => carry(direction);
	// The cursor stays in its column, which goes on if it can.
	const cards = column ? rowsIn(/** @type {HTMLElement} */ (find(".tasks", column))) : [];
	if (direction === "Up" && cursor() === cards[0]) return () => {};
	if (direction !== "Down" || cursor() !== cards.at(-1)) return undefined;
	const onEnd = () => focusRow(/** @type {HTMLElement | null} */ (cursor()?.nextElementSibling) ?? cursor());
	return () => void extend(column, { onEnd });
}

document.addEventListener("screenkey", (event) => {
	const { detail } = /** @type {CustomEvent} */ (event);
	detail.act ??= meaning(detail.key);
});
