// Fails if a script, htmx included, uses what one of the oldest supported browsers lacks. Biome checks the CSS, but for
// its functions, which are checked here.
//
// It reads names, not types. It finds globals, members written after their class (AbortSignal.any), and members
// whose name no class of an old browser has (checkVisibility). It does not find a new option of an old function.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";

/** @typedef {import("@mdn/browser-compat-data").Identifier} Feature */
/** @type {import("@mdn/browser-compat-data").CompatData} */
const data = createRequire(import.meta.url)("@mdn/browser-compat-data");

/** The versions of December 2023, which docs/using/guide.md states. */
const OLDEST = /** @type {const} */ ([
	["chrome", 120],
	["firefox", 121],
	["safari", 17.2],
	["safari_ios", 17.2],
]);

/** The names that a file may use, because it first asks whether they exist or they are its own. */
const ALLOWED = /** @type {Record<string, string[]>} */ ({
	"assets/js/dialogs.js": [".hidePopover"],
	"assets/js/install.js": [".setAppBadge"],
	"assets/vendor/htmx.min.js": ["Document.parseHTMLUnsafe", ".moveBefore", ".startViewTransition", ".handler"],
});

/**
 * @param {Feature} feature
 * @returns {boolean} whether all the oldest browsers have it
 */
const supported = ({ __compat }) =>
	OLDEST.every(([browser, version]) =>
		[__compat?.support[browser] ?? []]
			.flat()
			.some(
				({ version_added: added, flags, prefix, alternative_name: alias }) =>
					!(flags || prefix || alias) && Number.parseFloat(String(added).replace("≤", "")) <= version,
			),
	);

/**
 * @param {...Feature} groups
 * @returns {[string, Feature][]} the features within them, by name
 */
const featuresOf = (...groups) =>
	/** @type {[string, Feature][]} */ (groups.flatMap(Object.entries)).filter(([, feature]) => feature.__compat);

/** @type {Map<string, boolean>} by the way it is written: "Name", "Name.member", ".member" or, in CSS, "name(" */
const available = new Map();
for (const [name, feature] of featuresOf(data.api, data.javascript.builtins)) {
	available.set(name, supported(feature));
	for (const [key, member] of featuresOf(feature)) {
		const [short, has] = [key.replace(/_static$/, ""), supported(member)];
		available.set(`${name}.${short}`, has);
		// A member of a class that is itself too new is reached through a name that is reported.
		if (supported(feature)) available.set(`.${short}`, has || available.get(`.${short}`) === true);
	}
}
for (const [name, feature] of featuresOf(data.css.types, data.css.types.color)) {
	available.set(`${name}(`, supported(feature));
}

const SCRIPT_NAMES = [/(?<![\w."])[A-Z]\w+(?=[.(])/g, /\b[A-Z]\w+\.\w+/g, /(?<!\.)\.\w+(?=\()/g];
const FOLDERS = {
	"assets/js": SCRIPT_NAMES,
	"assets/sw": SCRIPT_NAMES,
	"assets/vendor": SCRIPT_NAMES,
	"assets/css": [/[\w-]+\(/g],
};
for (const [folder, patterns] of Object.entries(FOLDERS)) {
	for (const file of readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)) {
		if (statSync(file).isDirectory()) continue;
		const code = readFileSync(file, "utf8").replace(/^\s*(\/\/|\/?\*).*/gm, "");
		for (const name of new Set(patterns.flatMap((pattern) => code.match(pattern) ?? []))) {
			if (available.get(name) !== false || ALLOWED[file]?.includes(name)) continue;
			console.error(`${file}: ${name} is missing from one of the oldest supported browsers`);
			process.exitCode = 1;
		}
	}
}
