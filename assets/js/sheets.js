// On a phone: dialogs stay above the on-screen keyboard, rows can be selected by tapping, and Back closes what is open.

import "./add.js";
import { select, selected } from "./cursor.js";
import { closeMenu, openMenu } from "./dialogs.js";
import { find, findAll, narrow, on, onRender } from "./dom.js";

// The keyboard covers the page without making it shorter.
for (const type of ["resize", "scroll"]) {
	visualViewport?.addEventListener(type, () => {
		const { height = innerHeight, offsetTop = 0, scale = 1 } = visualViewport ?? {};
		const covered = scale > 1 ? 0 : Math.max(0, innerHeight - height - offsetTop);
		document.documentElement.style.setProperty("--keyboard", `${covered}px`);
	});
}

/** @param {boolean} wanted */
const setSelecting = (wanted) => document.body.toggleAttribute("data-ui-selecting", wanted);

const selecting = () => selected().length > 0 || "uiSelecting" in document.body.dataset;

on("click", "#select", () => setSelecting(true));
// From the first tick on, it is the ticks that keep the boxes in sight.
on("change", ".pick", () => setSelecting(false));
on("reset", "#bulk", () => setSelecting(false));
document.addEventListener(
	"htmx:after:swap",
	({ detail: { ctx } }) => ctx.request && !ctx.extending && setSelecting(false),
);

/** @returns {boolean} whether anything was open */
function closeTopmost() {
	const dialog = /** @type {HTMLDialogElement | undefined} */ (findAll("dialog[open]").at(-1));
	if (dialog) dialog.close();
	else if (openMenu()) closeMenu();
	else if (!selecting()) return false;
	else {
		for (const row of selected()) select(row, false);
		setSelecting(false);
	}
	return true;
}

// Opening something adds a second entry for the same address to the history, for Back to leave. Closing it in
// another way does not take that entry off, which would race with the next page's: Back then steps over it.

/** The address of the present entry, if it is such a second one. */
let doubled = history.state?.second ? location.href : "";

function addEntry() {
	if (doubled || !narrow.matches || !(find("dialog[open]") || openMenu() || selecting())) return;
	history.replaceState({ htmx: true }, "");
	history.pushState({ htmx: true, second: true }, "");
	doubled = location.href;
}

new MutationObserver(addEntry).observe(document.body, {
	subtree: true,
	attributeFilter: ["open", "data-ui-selecting"],
});
for (const type of ["toggle", "change"]) document.addEventListener(type, addEntry, true);
onRender(addEntry);

for (const type of ["htmx:after:history:push", "htmx:after:history:replace"]) {
	document.addEventListener(type, () => {
		doubled = "";
	});
}

document.addEventListener("htmx:before:history:restore", (event) => {
	const onlyCloses = doubled === location.href && !history.state?.second;
	doubled = history.state?.second ? location.href : "";
	const closed = closeTopmost();
	if (!onlyCloses) return;
	event.preventDefault();
	if (closed) addEntry();
	else history.back();
});
