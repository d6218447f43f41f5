// Sends files to a task, one at a time, and lists each until it has arrived. The list outlasts the pane.
import { find, findAll, fromTemplate, need, on } from "./dom.js";
import { succeeded } from "./requests.js";

/**
 * @typedef {object} Upload
 * @property {File} file
 * @property {string} name
 * @property {string} task its id, or nothing until the form has created it
 * @property {HTMLTextAreaElement | null} field
 * @property {string} link what was written in the field
 * @property {XMLHttpRequest} [request]
 * @property {boolean} [failed]
 */

const tray = need("#uploads");
const { max, tooLarge = "", failed = "", waiting = "" } = tray.dataset;

/** @type {Map<HTMLElement, Upload>} */
const uploads = new Map();
/** Each task and name that this page has sent, which the pane may not show yet. */
const used = new Set();

/**
 * A text names its file before the server has it, so the name must be one that the task does not have.
 * @param {File} file
 * @param {string} task
 * @param {boolean} linked whether a text will name it
 */
function freeName(file, task, linked) {
	const wanted = file.name.replace(/["\\/\p{Cc}]/gu, "_");
	const listed = find(`#pane[data-task="${task}"] #pane-files`);
	const taken = (/** @type {string} */ name) =>
		used.has(`${task}/${name}`) || findAll("[data-file]", listed).some(({ dataset }) => dataset.file === name);
	const time = new Date().toLocaleString("sv").replace(" ", "-").replaceAll(":", "");
	// Browsers call every pasted picture "image".
	let name = (listed || !task || !linked) && !/^image\.\w+$/.test(wanted) ? wanted : "";
	const extension = wanted.match(/\.\w{1,15}$/)?.[0] ?? "";
	const stem = [...wanted.slice(0, wanted.length - extension.length)].slice(0, 150).join("");
	for (let n = 1; !name || taken(name); n++) name = `${stem}-${time}${n > 1 ? `-${n}` : ""}${extension}`;
	used.add(`${task}/${name}`);
	return name;
}

/**
 * Writes at the caret a link to the file, which shows a picture in its place.
 * @param {HTMLTextAreaElement} field
 * @param {File} file
 * @param {string} name
 */
function writeLink(field, file, name) {
	const address = name.replace(/[\s%()<>&\\]/g, (c) => (c === "(" ? "%28" : c === ")" ? "%29" : encodeURIComponent(c)));
	const link = `${file.type.startsWith("image/") ? "!" : ""}[](attachment:${address})`;
	const { selectionEnd: at, value } = field;
	field.setRangeText(`${/\S/.test(value[at - 1] ?? "") ? "\n" : ""}${link}\n`, at, at, "end");
	field.dispatchEvent(new Event("input", { bubbles: true }));
	return link;
}

/**
 * @param {File[]} files
 * @param {string} task
 * @param {HTMLTextAreaElement | null} field the text that is to show them
 */
export function attach(files, task, field) {
	for (const file of files) {
		const row = fromTemplate("upload-row");
		const name = freeName(file, task, field !== null);
		const fits = file.size <= Number(max);
		need("bdi", row).textContent = need("progress", row).ariaLabel = name;
		uploads.set(row, { file, name, task, field, link: field && fits ? writeLink(field, file, name) : "" });
		tray.append(row);
		if (!fits) fail(row, tooLarge, false);
		else if (!task) need("p", row).textContent = waiting;
	}
	sendNext();
}

/**
 * @param {HTMLElement} row
 * @param {string} why nothing, to try again
 * @param {boolean} retries
 */
function fail(row, why, retries) {
	Object.assign(uploads.get(row) ?? {}, { failed: why !== "", request: undefined });
	row.classList.toggle("failed", why !== "");
	need("p", row).textContent = why;
	need("[data-upload=retry]", row).hidden = !retries;
}

function sendNext() {
	const ready = [...uploads].filter(([, upload]) => upload.task && !upload.failed);
	if (ready.length === 0 || ready.some(([, upload]) => upload.request)) return;
	const [row, upload] = ready[0];
	const { base, csrf = "" } = document.body.dataset;
	const [request, body] = [new XMLHttpRequest(), new FormData()]; // Only it tells how much has been sent.
	body.append("_csrf_token", csrf);
	body.append("file", upload.file, upload.name);
	upload.request = request;
	need("p", row).textContent = "";
	request.upload.onprogress = ({ loaded, total }) => need("progress", row).setAttribute("value", `${loaded / total}`);
	request.onloadend = () => {
		if (request.status === 204) forget(row);
		else fail(row, find(".toast p", request.responseXML)?.textContent?.trim() || failed, true);
		sendNext();
	};
	request.open("POST", `${base}/tasks/${upload.task}/attachments`);
	request.responseType = "document";
	request.setRequestHeader("Todolist-Quiet", "true");
	request.send(body);
}

/** @param {HTMLElement} row */
function forget(row) {
	if (row.contains(document.activeElement)) (find("#pane-title") ?? find("#heading"))?.focus({ preventScroll: true });
	uploads.delete(row);
	row.remove();
}

on("click", "[data-upload]", (button) => {
	const row = /** @type {HTMLElement} */ (button.parentElement);
	const { request, field, link = "", task, name } = uploads.get(row) ?? {};
	if (button.dataset.upload === "retry") {
		fail(row, "", false);
		need("[data-upload=cancel]", row).focus();
		return sendNext();
	}
	forget(row);
	request?.abort();
	used.delete(`${task}/${name}`);
	if (!field || !link) return;
	field.value = field.value.replace(`${link}\n`, "").replace(link, "");
	field.dispatchEvent(new Event("input", { bubbles: true }));
});

// The files of a new task wait for it. Its form may have come back once, with other fields.
document.addEventListener("htmx:after:request", ({ detail: { ctx } }) => {
	const created = ctx.from?.matches("[data-attach='']") && succeeded(ctx) && ctx.response?.headers.get("Todolist-Task");
	for (const upload of uploads.values()) upload.task ||= created || "";
	sendNext();
});

on("click", "[data-attach=''] [data-discard]", () => {
	for (const [row, { task }] of uploads) if (!task) forget(row);
});

addEventListener("beforeunload", (event) => {
	if ([...uploads.values()].some((upload) => !upload.failed)) event.preventDefault();
});
