// The keyboard. Keys are told apart by their character, not their position, so any layout works.

import { choose, prioritize } from "./choose.js";
import { cursor, focusRow, move, rows, select, selected } from "./cursor.js";
import { openDialog, openMenu } from "./dialogs.js";
import { consume, find, findAll, typing, within } from "./dom.js";
import { completeMention, dismissMentions } from "./mention.js";
import { extend, printAll } from "./more.js";
import { arrangeKey, openMoveForm } from "./move.js";
import { apply } from "./operations.js";
import { openPalette } from "./palette.js";
import { revertPart, takeSuggestion } from "./preview.js";
import { pasteLines, startAdding } from "./quick.js";
import { cancelRename } from "./rename.js";
import { commanded, playKey, playText, textOf } from "./replay.js";
import { go, goingAway, sending } from "./requests.js";
import { clearSearch, showResults, startSearch } from "./search.js";
import { backlog, enqueue, waiting } from "./turns.js";
import { undo } from "./undo.js";

const GO_WITHIN = 1500;
const onMac = /Mac|iP/.test(navigator.platform);

/** When "g" was pressed, if it was the last key. */
let goingSince = 0;

/** @type {Record<string, (event: KeyboardEvent) => void>} */
const characters = {
	j: (event) => moveDown(event.shiftKey),
	k: (event) => move(-1, event.shiftKey),
	c: startAdding,
	e: () => apply("edit"),
	x: () => apply("complete", "reopen"),
	r: () => apply("restore"),
	v: openMoveForm,
	z: undo,
	"/": startSearch,
	f: () => find("#open-filters")?.click(),
	"?": () => openDialog("help"),
	g(event) {
		goingSince = event.timeStamp;
	},
};

for (const { dataset } of findAll("#choosers button")) characters[dataset.key ?? ""] = () => choose(dataset.choose);
for (const [i, name] of ["high", "medium", "low", "none"].entries()) characters[i + 1] = () => prioritize(name);

/** @param {KeyboardEvent} event a character that may follow "g" */
const going = (event) => event.key.length === 1 && goingSince > 0 && event.timeStamp - goingSince < GO_WITHIN;

/** @param {boolean} selecting */
function moveDown(selecting) {
	const step = () => move(1, selecting);
	if (cursor() !== rows().at(-1) || !extend({ onEnd: step })) step();
}

/**
 * Offers a key to the script of the screen, which takes it by saying what it does.
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined}
 */
function screenKey(event) {
	/** @type {{ key: KeyboardEvent, act?: () => void }} */
	const detail = { key: event };
	document.dispatchEvent(new CustomEvent("screenkey", { detail }));
	return detail.act;
}

/** Leaves one level of whatever the user is in. A form that is left keeps its draft. */
function backOut() {
	const back = find("[data-back]")?.getAttribute("href");
	if (cancelRename() || revertPart() || dismissMentions() || clearSearch()) return;
	if (typing() && !within(document.activeElement, "#pane, .narrow")) focusRow(cursor());
	else if (!typing() && selected().length > 0) for (const row of selected()) select(row, false);
	else if (back) go(back);
	else focusRow(null);
}

/**
 * @param {KeyboardEvent} event
 * @returns {(() => void) | undefined} what the key does, if it is ours
 */
function meaning(event) {
	const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
	const active = document.activeElement;
	if (find("dialog[open]")) return undefined;
	const own = going(event) ? undefined : (screenKey(event) ?? arrangeKey(event));
	if (own) return own;
	if (commanded(event)) {
		const form = /** @type {HTMLFormElement | null} */ (within(active, "form"));
		if (key === "k") return openPalette;
		if (key === "p" && !event.shiftKey && find("[data-more], .wide")) return printAll;
		if (key === "a" && !typing() && !within(active, "#pane") && find(".pick")) return selectAll;
		if (key === "Enter" && form) return () => form.requestSubmit(find("button.primary", form));
		return key === "z" && !event.shiftKey && !typing() ? undo : undefined;
	}
	if (key === "Escape") return openMenu() ? undefined : backOut;
	if (key === "ArrowDown" && within(active, "#search")) return showResults;
	if (key === "Tab" && !event.shiftKey && find(":focus + #mentions button")) return () => completeMention();
	if (key === "Tab" && !event.shiftKey && takeSuggestion()) return takeSuggestion();
	if (typing() || within(active, "#suggestions") || (event.altKey && !event.getModifierState("AltGraph")))
		return undefined;
	return listKey(key, event) ?? characterKey(key, event);
}

function selectAll() {
	for (const row of rows()) select(row, true);
}

/** On an item of a checklist, it is the item that goes and not its task. */
function remove() {
	const item = within(document.activeElement, ".checklist li");
	if (item) find("[name=remove]", item)?.click();
	else apply("delete");
}

/**
 * These keys keep their usual meaning in the pane and on buttons.
 * @param {string} key
 * @param {KeyboardEvent} event
 */
function listKey(key, event) {
	const active = document.activeElement;
	if (within(active, "form[data-draft]")) return undefined;
	if (key === "Delete" || (key === "Backspace" && onMac)) return () => event.repeat || remove();
	if (!find("li.task") || within(active, "#pane")) return undefined;
	if (key === "ArrowDown") return () => moveDown(event.shiftKey);
	if (key === "ArrowUp") return () => move(-1, event.shiftKey);
	// The browser would press the selection's first button.
	if (key === "Enter" && within(active, ".pick")) return () => find(".title", cursor())?.click();
	if (key === " " && cursor() && !within(active, "button, input, summary")) return () => select(cursor());
	return undefined;
}

/**
 * @param {string} key
 * @param {KeyboardEvent} event
 */
function characterKey(key, event) {
	if ("noShortcuts" in document.body.dataset || key.length > 1) return undefined;
	const afterG = going(event);
	goingSince = 0;
	if (afterG)
		return () =>
			findAll("[data-go]")
				.find((link) => link.dataset.go === key)
				?.click();
	// Holding a key moves, but must not act on one task after another.
	if (!characters[key] || (event.repeat && key !== "j" && key !== "k")) return undefined;
	return () => characters[key](event);
}

/**
 * Reports whether a key must wait for the server. The browser's own shortcuts never do,
 * nor does typing in a field that will still be there.
 * @param {KeyboardEvent} event
 */
function mustWait(event) {
	const plain = event.altKey ? /^(.|Arrow(Up|Down))$/u : /^(.|Enter|Escape|Tab|Delete|Backspace|Home|End|Arrow.+)$/u;
	return (commanded(event) ? /^(a|k|z|Enter)$/ : plain).test(event.key) && ahead();
}

/** Reports whether input is meant for a screen that is yet to come. */
function ahead() {
	const active = document.activeElement;
	const typingOn =
		typing() && !goingAway() && !sending(within(active, "form")) && !within(active, "[data-ui-choosing]");
	return backlog() || (waiting() && !typingOn);
}

/** Reports whether keys may be part of a password, which must never be shown. */
const secret = () => find("[type=password]", within(document.activeElement, "form")) !== null;

document.addEventListener("paste", (event) => {
	const text = event.clipboardData?.getData("text") ?? "";
	if (ahead()) enqueue(() => pasteLines(text) || playText(text), secret() ? "" : text);
	else if (!pasteLines(text)) return;
	consume(event);
});

document.addEventListener(
	"keydown",
	(event) => {
		// Safari ends a composition with a key that only its legacy code tells apart. Autofill sends no key at all.
		if (event.isComposing || event.keyCode === 229 || !event.key) return;
		if (mustWait(event)) {
			consume(event);
			return enqueue(() => (meaning(event) ?? (() => playKey(event)))(), secret() ? "" : textOf(event));
		}
		const act = meaning(event);
		if (!act) return;
		consume(event);
		act();
	},
	true,
);
