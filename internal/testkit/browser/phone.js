// Evaluates to what is wrong with the page on a phone: sideways scrolling, and targets under 44 px.
(() => {
	const visible = (selector) =>
		[...document.querySelectorAll(selector)].filter((element) => element.checkVisibility({ visibilityProperty: true }));
	const name = (element) => element.outerHTML.slice(0, 120);
	const faults = [];
	for (const element of visible("html, #pane, #sidebar, dialog")) {
		if (element.scrollWidth > element.clientWidth) faults.push(`${name(element)} scrolls sideways`);
	}
	for (const control of visible("a[href], button, input, select, textarea, summary, [role=option]")) {
		// A link in a sentence is exempt, as in WCAG.
		if (getComputedStyle(control).display === "inline" && control.closest("p, .content")) continue;
		// A tap goes through it.
		if (getComputedStyle(control).pointerEvents === "none") continue;
		const { width, height } = (control.closest("label") ?? control).getBoundingClientRect();
		if (Math.min(width, height) < 43.9) faults.push(`${name(control)} is ${width} by ${height}`);
	}
	return faults;
})();
