// Moves tasks to another place, column or day. The page shows a move at once, and the server then has the last word.

import { addressFor, editable } from "./choose.js";
import { cursor, focusRow, rowOf, selected, subject } from "./cursor.js";
import { find, findAll, need, typing, within } from "./dom.js";
import { redraw } from "./live.js";
import { commanded } from "./replay.js";
import { go, post } from "./requests.js";
import { say } from "./toast.js";

/**
 * Where rows go: in a list of rows, before one of them or at its end, at a level of subtasks.
 * @typedef {{ zone: HTMLElement, next?: Element | null, level?: number }} Spot
 */

/** @param {Element | null | undefined} row */
export const levelOf = (row) => Number(row?.getAttribute("data-level") ?? 0);

/** The lists of rows that a task can be moved to, in the order of the page. */
export const zones = () => findAll("[data-section], [data-day]");

/** @param {HTMLElement} zone */
export const rowsIn = (zone) => findAll(":scope > [data-task]:not([data-ui-leaving])", zone);

/**
 * A row and the subtasks that are shown beneath it.
 * @param {HTMLElement} row
 */
export function withSubtasks(row) {
	const all = [row];
	for (let next = row.nextElementSibling; levelOf(next) > levelOf(row); next = next?.nextElementSibling ?? null) {
		all.push(/** @type {HTMLElement} */ (next));
	}
	return all;
}

/**
 * The rows that move when this one does: the selection if it is part of it, less the subtasks that follow anyway.
 * @param {HTMLElement | null} row
 */
export function movingWith(row) {
	const all = !row || selected().includes(row) ? selected() : [row];
	const beneath = new Set(all.flatMap((one) => withSubtasks(one).slice(1)));
	return all.filter((one) => one.dataset.task && !beneath.has(one));
}

/** @param {HTMLElement[]} rows */
export const moveAddress = (rows) => {
	const url = need("[data-move]").dataset.move ?? "";
	return `${url}${url.includes("?") ? "&" : "?"}ids=${rows.map((row) => row.dataset.task)}`;
};

/**
 * The nearest row in one direction that is at that level or above.
 * @param {HTMLElement[]} rows the others, nearest first
 * @param {number} level
 */
const nearest = (rows, level) => rows.find((row) => levelOf(row) <= level);

/**
 * What the server must be told: the neighbours and the parent that a spot has among the rows that stay.
 * @param {HTMLElement[]} moving
 * @param {Spot} spot
 */
export function describe(moving, { zone, next, level = 0 }) {
	const all = rowsIn(zone);
	const at = next ? all.indexOf(/** @type {HTMLElement} */ (next)) : all.length;
	const leaving = new Set(moving.flatMap(withSubtasks));
	const stays = (/** @type {HTMLElement} */ row) => !leaving.has(row);
	const above = nearest(all.slice(0, at).filter(stays).reverse(), level);
	const below = nearest(all.slice(at).filter(stays), level);
	const [after, before] = [above, below].map((row) => (row && levelOf(row) === level ? row : undefined));
	const parent = level === 0 ? undefined : ((after ?? before)?.dataset.parent ?? above?.dataset.task);
	return { after: after?.dataset.task ?? "", before: before?.dataset.task ?? "", parent };
}

/**
 * Returns what puts rows at a spot. It finds them all by id, so it still works after the page has been drawn again.
 * @param {HTMLElement[]} moving
 * @param {Spot} spot
 * @param {string | undefined} parent
 */
function placing(moving, { zone, next, level = 0 }, parent) {
	const [ids, zoneID, nextID] = [moving.map((row) => row.dataset.task), zone.id, next?.id ?? ""];
	return () => {
		const [list, focused] = [document.getElementById(zoneID), document.activeElement];
		const before = document.getElementById(nextID);
		const marker = document.createComment("");
		list?.insertBefore(marker, before?.parentElement === list ? before : null);
		for (const top of ids.map(rowOf).filter((row) => row !== null)) {
			const [block, by] = [withSubtasks(top), level - levelOf(top)];
			for (const row of block) if (by !== 0) row.dataset.level = String(levelOf(row) + by);
			if (parent) top.dataset.parent = parent;
			else top.removeAttribute("data-parent");
			marker.before(...block);
		}
		marker.remove();
		if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
	};
}

/**
 * The moves that the server has yet to answer. The answer to an earlier request must not take them off the screen.
 * @type {Set<() => void>}
 */
const unanswered = new Set();

document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
	if (ctx.showMove) unanswered.delete(ctx.showMove);
	for (const show of unanswered) show();
});

/**
 * The request that moves rows to a spot, or nothing if they are there already.
 * @param {HTMLElement[]} moving
 * @param {Spot} spot
 * @returns {[url: string, fields: Record<string, string>] | undefined}
 */
function requestFor(moving, spot) {
	const [first] = moving;
	const { section = "", day } = spot.zone.dataset;
	const inZone = moving.every((row) => row.parentElement === spot.zone);
	if (day) return inZone ? undefined : [dayAddress(moving), { choose: day }];
	if (section === "done")
		return inZone ? undefined : [need("#bulk").getAttribute("action") ?? "", { step: "complete" }];

	const reopen = moving.some((row) => row.matches(".done")) ? "1" : "";
	if (!find("[data-ordered]")) return inZone ? undefined : [moveAddress(moving), { section, reopen }];
	const { after, before, parent } = describe(moving, spot);
	const now = inZone && describe(moving, { zone: spot.zone, next: first, level: levelOf(first) });
	if (now && moving.length === 1 && now.after === after && now.parent === parent) return undefined;
	const newParent = moving.some((row) => row.dataset.parent !== parent) ? (parent ?? "0") : "";
	// A subtask takes the section of its neighbour, which need not be the one that it is shown in.
	return [moveAddress(moving), { section: parent ? "" : section, after, before, parent: newParent, reopen }];
}

/** @param {HTMLElement[]} rows */
export const dayAddress = (rows) =>
	String(addressFor("due", rows[0])).replace(/[^=]*$/, String(rows.map((row) => row.dataset.task)));

/**
 * Reports whether the voters let the user move those rows, and says so if not. A done card may be reopened by anyone.
 * @param {HTMLElement[]} moving
 */
export function mayMove(moving) {
	const allowed = moving.every((row) => editable(row) || row.matches("#board .done"));
	if (!allowed) say("not_allowed");
	return allowed && moving.length > 0;
}

/**
 * @param {HTMLElement[]} moving
 * @param {Spot} spot
 */
export function moveTo(moving, spot) {
	const request = mayMove(moving) && requestFor(moving, spot);
	if (!request) return;
	const [url, named] = request;
	const fields = Object.entries(named);
	if (named.step) for (const row of moving) fields.push(["ids", row.dataset.task ?? ""]);
	const ways = moving.map((row) => {
		const was = { zone: /** @type {HTMLElement} */ (row.parentElement), level: levelOf(row) };
		return placing([row], { ...was, next: withSubtasks(row).at(-1)?.nextElementSibling }, row.dataset.parent);
	});
	const showMove = placing(moving, spot, describe(moving, spot).parent);
	showMove();
	// The next move of a card that has changed state needs the card as the server draws it.
	const optimistic = !named.step && !named.reopen;
	unanswered.add(showMove);
	post(url, fields, {
		optimistic,
		showMove,
		onEnd(succeeded) {
			unanswered.delete(showMove);
			if (succeeded) return keepInSight(moving[0], spot.zone.dataset.day);
			for (const back of ways.reverse()) back();
			redraw();
		},
	});
}

/**
 * Follows a task that has gone to a day that is full, or that the calendar does not show.
 * @param {HTMLElement} moved
 * @param {string | undefined} day
 */
export function keepInSight({ id }, day) {
	const shown = () => find(`#${id}:not(.gone)`);
	if (!day || shown()) return;
	const url = new URL(
		find("#pane[data-live]") ? location.href : (need("[data-list]").dataset.list ?? ""),
		location.href,
	);
	if (!find(`[data-day="${day}"]`)) url.searchParams.set("day", day);
	if (!url.searchParams.has("more")) url.searchParams.set("more", "1");
	go(url.pathname + url.search, { onEnd: () => shown() && focusRow(shown()) });
}

/**
 * @param {HTMLElement[]} moving
 * @param {string} listID
 */
export function moveToList(moving, listID) {
	if (mayMove(moving)) post(moveAddress(moving), [["list", listID]]);
}

/** Opens the form that moves the subject anywhere. */
export function openMoveForm() {
	const on = subject();
	const rows = on?.matches("#bulk") ? selected() : [on].filter((one) => one !== null);
	if (!editable(on)) return on && say("not_allowed");
	if (find("[data-move]")) go(moveAddress(rows));
	else find("#pane-move")?.click();
}

/**
 * Where an arrow takes rows: past the next sibling or section, or in or out by a level.
 * @param {HTMLElement[]} moving
 * @param {string} direction
 * @returns {Spot | undefined}
 */
function spotTowards(moving, direction) {
	const row = direction === "Down" ? moving[moving.length - 1] : moving[0];
	const [zone, level] = [/** @type {HTMLElement} */ (row.parentElement), levelOf(row)];
	const all = rowsIn(zone).filter((other) => other === row || !moving.includes(other));
	const [above, below] = [all.slice(0, all.indexOf(row)).reverse(), all.slice(all.indexOf(row) + 1)];
	const past = (/** @type {HTMLElement} */ other) => nearest(all.slice(all.indexOf(other) + 1), levelOf(other));
	const neighbour = nearest(direction === "Down" ? below : above, direction === "Left" ? level - 1 : level);
	const sibling = neighbour && levelOf(neighbour) === level;
	if (direction === "Left") return neighbour && { zone, next: past(neighbour), level: level - 1 };
	if (direction === "Right") return sibling ? { zone, next: row, level: level + 1 } : undefined;
	if (sibling) return { zone, next: direction === "Down" ? past(neighbour) : neighbour, level };
	const other = zones()[zones().indexOf(zone) + (direction === "Down" ? 1 : -1)];
	if (level > 0 || !other || find("#board")) return undefined;
	return { zone: other, next: direction === "Down" ? rowsIn(other)[0] : null };
}

/**
 * The arrow of a key that is meant for the rows, without its "Arrow".
 * @param {KeyboardEvent} event
 */
export const arrowOf = (event) =>
	typing() || commanded(event) || within(document.activeElement, "#pane, #suggestions")
		? undefined
		: event.key.match(/^Arrow(.+)/)?.[1];

/** The rows that a key moves. */
export const subjects = () => movingWith(selected()[0] ?? cursor());

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined} what the key does, if it arranges or folds rows
 */
export function arrangeKey(event) {
	const direction = arrowOf(event);
	if (event.altKey && /Up|Down/.test(direction ?? "") && cursor() && !find("[data-ordered]"))
		return () => say("unordered");
	if (!direction || !find("[data-ordered]") || !subjects()[0]?.matches("[data-section] > *")) return undefined;
	const sideways = direction === "Left" || direction === "Right";
	if (sideways && !find("[data-nested]")) return undefined;
	if (sideways && !event.shiftKey && !event.altKey) {
		return () => find(`.fold [aria-expanded=${direction === "Left"}]`, cursor())?.click();
	}
	if (!sideways && !event.altKey) return undefined;
	return () => {
		const spot = spotTowards(subjects(), direction);
		if (spot && spot.zone.dataset.section !== "done") moveTo(subjects(), spot);
		if (cursor()) focusRow(cursor());
	};
}
