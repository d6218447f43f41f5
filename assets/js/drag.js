// Drags tasks with a mouse, or after a long press with a finger. The rows stay where they are until the drop, and a
// line shows where that would put them, so nothing shifts under the pointer. A long press that goes nowhere selects.

import { mark, rowOf } from "./cursor.js";
import { consume, element, find, findAll, need, on, within } from "./dom.js";
import { redraw } from "./live.js";
import { describe, levelOf, moveTo, moveToList, movingWith, rowsIn, withSubtasks, zones } from "./move.js";
import { say } from "./toast.js";

const LONG_PRESS = 350;
/** In pixels: the move that begins a drag or ends a press, the width of a level, and the edge that scrolls. */
const [SLACK, LEVEL, EDGE] = [8, 28, 48];

/** @typedef {{ clientX: number, clientY: number }} Point */

/** @type {{ row: HTMLElement, from: Point, at: Point, timer?: number, held?: boolean } | undefined} */
let press;
/** @type {{ moving: HTMLElement[], copy: HTMLElement, line: HTMLElement } | undefined} */
let drag;
let droppedAt = Number.NEGATIVE_INFINITY;

function begin() {
	if (!press?.row.isConnected) return;
	const moving = movingWith(press.row);
	const title = need(".title", press.row).textContent ?? "";
	const [copy, line] = [element("div", moving.length > 1 ? `${title} +${moving.length - 1}` : title), element("div")];
	[copy.className, line.className, copy.ariaHidden] = ["dragged", "drop-line", "true"];
	drag = { moving, copy, line };
	for (const row of moving.flatMap(withSubtasks)) row.toggleAttribute("data-ui-dragged", true);
	document.body.toggleAttribute("data-ui-dragging", true);
	document.body.append(copy, line);
	getSelection()?.removeAllRanges();
	follow();
}

/**
 * The spot under the pointer. Moving sideways chooses among the levels that the rows around it allow.
 * @param {Element | null} under
 * @returns {import("./move.js").Spot | undefined}
 */
function spotAt(under) {
	if (!press || !drag || !within(under, "#list")) return undefined;
	const { clientX, clientY } = press.at;
	const holder = within(under, ".column, .day");
	const began = (/** @type {HTMLElement} */ zone) =>
		(find(`#${zone.id}-head`) ?? zone).getBoundingClientRect().top <= clientY;
	const zone = holder ? find(".tasks", holder) : !find(".wide") && (zones().findLast(began) ?? zones()[0]);
	if (!zone) return undefined;
	const all = rowsIn(zone).filter((row) => !row.matches("[data-ui-dragged]"));
	if (!find("[data-ordered]") || zone.dataset.section === "done") return { zone, next: all[0] };
	const next = all.find((row) => {
		const { top, height } = row.getBoundingClientRect();
		return clientY < top + height / 2;
	});
	const previous = all[(next ? all.indexOf(next) : all.length) - 1];
	const deepest = previous && find("[data-nested]") ? levelOf(previous) + 1 : 0;
	// A subtask keeps its level only while it stays beneath its parent.
	const parent = rowOf(press.row.dataset.parent);
	const level = parent && withSubtasks(parent).includes(previous) ? levelOf(press.row) : 0;
	const wanted = level + Math.trunc((clientX - press.from.clientX) / (2 * LEVEL));
	return { zone, next, level: Math.max(Math.min(wanted, deepest), levelOf(next)) };
}

const underPointer = () => (press ? document.elementFromPoint(press.at.clientX, press.at.clientY) : null);

/**
 * Scrolls a box while the pointer is near one of its edges.
 * @param {Element | null} box
 * @param {Point} at
 */
function scrollNear(box, { clientX, clientY }) {
	const whole = { left: 0, top: 0, right: innerWidth, bottom: innerHeight };
	const { left, top, right, bottom } =
		box === document.scrollingElement ? whole : (box?.getBoundingClientRect() ?? whole);
	/** @type {(at: number, from: number, to: number) => number} */
	const speed = (at, from, to) => (Math.max(at - to + EDGE, 0) - Math.max(from + EDGE - at, 0)) / 4;
	box?.scrollBy(speed(clientX, left, right), speed(clientY, top, bottom));
}

/** Draws the drag, once a frame for as long as it lasts. */
function follow() {
	if (!press || !drag) return;
	const [under, { copy, line }] = [underPointer(), drag];
	const spot = spotAt(under);
	const between = spot?.level !== undefined;
	const target = within(under, "[data-list-id]") ?? within(spot?.zone ?? null, ".column, .day");
	for (const old of findAll("[data-ui-target]")) if (old !== target) old.removeAttribute("data-ui-target");
	target?.toggleAttribute("data-ui-target", true);
	copy.style.translate = `${press.at.clientX}px ${press.at.clientY}px`;
	line.hidden = !between;
	copy.dataset.under = find(".title", rowOf(spot && describe(drag.moving, spot).parent))?.textContent ?? "";
	if (spot && between) {
		const { left, width, top } = spot.zone.getBoundingClientRect();
		const last = rowsIn(spot.zone).at(-1)?.getBoundingClientRect().bottom ?? top;
		const indent = (spot.level ?? 0) * LEVEL;
		line.style.translate = `${left + indent}px ${spot.next?.getBoundingClientRect().top ?? last}px`;
		line.style.width = `${width - indent}px`;
	}
	const boxes = [
		within(under, ".cards, #sidebar"),
		within(under, "#board"),
		within(under, "#list") && document.scrollingElement,
	];
	for (const box of boxes) scrollNear(box, press.at);
	requestAnimationFrame(follow);
}

/** @param {boolean} drop */
function end(drop) {
	clearTimeout(press?.timer);
	if (drag) {
		const [{ moving, copy, line }, under] = [drag, underPointer()];
		const [spot, listID] = [spotAt(under), within(under, "[data-list-id]")?.dataset.listId];
		for (const part of [copy, line]) part.remove();
		for (const name of ["data-ui-dragged", "data-ui-target", "data-ui-dragging"]) {
			for (const marked of findAll(`[${name}]`)) marked.removeAttribute(name);
		}
		mark(moving[0]);
		if (drop && listID) moveToList(moving, listID);
		else if (drop && spot) moveTo(moving, spot);
		else if (drop && within(under, "#list .task") && !moving[0].contains(under)) say("unordered");
		droppedAt = performance.now();
		redraw();
	}
	[press, drag] = [undefined, undefined];
}

/** @param {Point} at */
function moved({ clientX, clientY }) {
	if (!press) return false;
	press.at = { clientX, clientY };
	return Math.hypot(clientX - press.from.clientX, clientY - press.from.clientY) > SLACK;
}

/**
 * @param {HTMLElement} row
 * @param {Event} event
 * @param {Point} at
 */
function pressOn(row, { target, type }, { clientX, clientY }) {
	end(false);
	const byMouse = type === "mousedown";
	if (within(target, "form, .actions") || (byMouse && (within(target, ".pick") || !find(".title[href]", row)))) return;
	press = { row, from: { clientX, clientY }, at: { clientX, clientY } };
}

/** @param {HTMLElement} row */
const tick = (row) => find(".pick input:not(:checked)", row)?.click();

function hold() {
	if (!press) return;
	press.held = true;
	if (press.row.matches("[data-section] > *, [data-day] > *")) begin();
	else tick(press.row);
}

on("mousedown", "#list .task", (row, event) => event.button === 0 && !event.shiftKey && pressOn(row, event, event));
addEventListener("mousemove", (event) => {
	if (event.buttons === 0) end(false);
	else if (moved(event) && !drag && (zones().length > 0 || find("[data-list-id]"))) begin();
});
addEventListener("mouseup", () => end(true));

// Only a touch's own events can keep the page from scrolling once the press has become a drag.
on("touchstart", "#list .task", (row, event) => {
	pressOn(row, event, event.touches[0]);
	if (press && event.touches.length === 1) press.timer = setTimeout(hold, LONG_PRESS);
});
addEventListener(
	"touchmove",
	(event) => {
		if (moved(event.touches[0]) && press) {
			press.held = false;
			if (!drag) end(false);
		}
		if (drag) event.preventDefault();
	},
	{ passive: false },
);
addEventListener("touchend", (event) => {
	if (drag || press?.held) event.preventDefault();
	if (drag && press?.held) tick(press.row);
	end(!press?.held);
});
for (const type of ["touchcancel", "blur"]) addEventListener(type, () => end(false));

for (const type of ["dragstart", "contextmenu"]) addEventListener(type, (event) => press && event.preventDefault());
// The release of a drag is not a click, and a key during one can only call it off.
addEventListener("click", (event) => event.isTrusted && event.timeStamp < droppedAt + 20 && consume(event), true);
addEventListener(
	"keydown",
	(event) => {
		if (!drag) return;
		consume(event);
		if (event.key === "Escape") end(false);
	},
	true,
);
