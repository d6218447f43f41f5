// The month beside the date picker's options. Arrows move by day and week, and Page Up and Down by month.
import { consume, find, findAll, need, on } from "./dom.js";
import { fetchText, fieldsOf, post } from "./requests.js";

const dialog = /** @type {HTMLDialogElement} */ (need("#palette"));
const form = /** @type {HTMLFormElement} */ (need("#palette-extra"));
/** @type {Record<string, number>} */
const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -7, ArrowDown: 7 };
let address = "";
let abort = new AbortController();
/** The day that the arrows move from, which may be in a month that is on its way. */
let current = "";

/**
 * Makes one day the grid's only stop for Tab.
 * @param {string} [wanted]
 */
function rove(wanted) {
	const day =
		find(`td [value="${wanted}"]`, form) ??
		find("td [aria-pressed=true]", form) ??
		find("[aria-current]", form) ??
		need("td button", form);
	for (const other of findAll("td button", form)) other.tabIndex = other === day ? 0 : -1;
	current = day.getAttribute("value") ?? "";
	return day;
}

/**
 * @param {Document} found the chooser's answer
 * @param {string} chooser its address
 */
export function showCalendar(found, chooser) {
	const calendar = find(".calendar", found);
	if (!calendar || !dialog.matches(".wide") || form.hasChildNodes()) return;
	address = chooser;
	form.append(calendar);
	rove();
}

/**
 * Shows a day's month. The time and the repeat stay as they were typed.
 * @param {string} day
 * @param {string} [focusID] what takes the focus, if not the day
 */
async function turnTo(day, focusID) {
	current = day;
	abort.abort();
	abort = new AbortController();
	if (!find(`td [value="${day}"]`, form)) {
		const html = await fetchText(`${address}&month=${day}`, abort.signal, { "Todolist-Choices": "true" });
		const found = new DOMParser().parseFromString(html ?? "", "text/html");
		if (!find(".calendar", found) || !form.hasChildNodes()) return;
		for (const part of [".month", "table"]) need(part, form).replaceWith(need(part, found));
	}
	const button = rove(day);
	(find(`[id="${focusID}"]`, form) ?? button).focus();
}

on("keydown", "#palette-extra td button", (_, event) => {
	const day = new Date(current);
	const months = { PageUp: -1, PageDown: 1 }[event.key];
	if (months) day.setUTCMonth(day.getUTCMonth() + months, Math.min(day.getUTCDate(), 28));
	else if (steps[event.key]) day.setUTCDate(day.getUTCDate() + steps[event.key]);
	else return;
	consume(event);
	turnTo(day.toISOString().slice(0, 10));
});

on("click", "#palette-extra [data-month]", (link, event) => {
	consume(event);
	turnTo(link.dataset.month ?? "", link.id);
});

// Enter in a field would press the form's first button, which is the first of the month.
on("keydown", "#palette-extra input", (_, event) => {
	if (event.key !== "Enter") return;
	consume(event);
	need("#calendar-save").click();
});

on("submit", "#palette-extra", (_, event) => {
	consume(event);
	const fields = fieldsOf(form, event.submitter ?? undefined);
	dialog.close();
	post(address, fields);
});
