// Small helpers on the document.

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode | null} [root] null finds nothing
 * @returns {T | null}
 */
export const find = (selector, root = document) => root?.querySelector(selector) ?? null;

/**
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode | null} [root]
 * @returns {T[]}
 */
export const findAll = (selector, root = document) =>
	/** @type {T[]} */ ([...(root?.querySelectorAll(selector) ?? [])]);

/**
 * Finds an element that the server always renders.
 * @template {Element} [T=HTMLElement]
 * @param {string} selector
 * @param {ParentNode} [root]
 * @returns {T}
 */
export const need = (selector, root = document) => /** @type {T} */ (root.querySelector(selector));

/**
 * @template {Element} [T=HTMLElement]
 * @param {EventTarget | null} target
 * @param {string} selector
 * @returns {T | null}
 */
export const within = (target, selector) => (target instanceof Element ? target.closest(selector) : null);

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 */
export function element(tag, ...children) {
	const made = document.createElement(tag);
	made.append(...children);
	return made;
}

/**
 * Copies one of the templates of views/script_parts.templ.
 * @template {Element} [T=HTMLElement]
 * @param {string} id
 * @returns {T}
 */
export function fromTemplate(id) {
	const template = /** @type {HTMLTemplateElement} */ (need(`#${id}`));
	return /** @type {T} */ (document.importNode(template.content, true).firstElementChild);
}

/**
 * Reports whether an element is drawn, and so can take the focus.
 * @param {Element | null} target
 */
export const visible = (target) =>
	target !== null &&
	target.getClientRects().length > 0 &&
	getComputedStyle(target).visibility === "visible" &&
	!target.matches("details:not([open]) > :not(summary), details:not([open]) > :not(summary) *");

/** The width below which the style sheets lay a page out for a phone. */
export const narrow = matchMedia("(width < 720px)");

/** A key that makes sending a request again harmless. */
export const newKey = () => crypto.getRandomValues(new BigUint64Array(2)).join("-");

/** Reports whether keys go to a field. */
export const typing = () =>
	within(document.activeElement, "input:not([type=checkbox],[type=radio]),textarea,select") !== null;

/**
 * Calls back now and after every swap.
 * @param {() => void} callback
 */
export function onRender(callback) {
	callback();
	document.addEventListener("htmx:after:swap", callback);
}

/**
 * Listens for an event on whatever matches the selector, before htmx does.
 * @template {keyof DocumentEventMap} K
 * @param {K} type
 * @param {string} selector
 * @param {(element: HTMLElement, event: DocumentEventMap[K]) => void} listener
 */
export function on(type, selector, listener) {
	const delegate = (/** @type {DocumentEventMap[K]} */ event) => {
		const element = within(event.target, selector);
		if (element) listener(element, event);
	};
	document.addEventListener(type, delegate, true);
}

/**
 * Keeps an event from both the browser and htmx.
 * @param {Event} event
 */
export function consume(event) {
	event.preventDefault();
	event.stopPropagation();
}
