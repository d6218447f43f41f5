// Loads the scripts that only one kind of screen needs, when that screen first shows.
import { find, onRender } from "./dom.js";
import { hold } from "./turns.js";

const scripts = new Map([
	["#pane[data-live]", "./pane.js"],
	["#board, #days", "./layouts.js"],
	["#push", "./push.js"],
	["[data-copy]", "./copy.js"],
]);

onRender(() => {
	for (const [selector, script] of scripts) {
		if (!find(selector)) continue;
		scripts.delete(selector);
		const release = hold(); // The next keys may be for it.
		// Without it, the screen works as it does with no script.
		import(script).catch(() => {}).finally(release);
	}
});
