// Shows a task's images, one at a time, as large as the window allows.
import { find, findAll, fromTemplate, need } from "./dom.js";

/** @param {HTMLElement} opener a link with data-picture */
export function show(opener) {
	if (find("#viewer")) return;
	const links = findAll("[data-file] [data-picture]");
	const dialog = /** @type {HTMLDialogElement} */ (fromTemplate("viewer-dialog"));
	let at = links.findIndex((link) => link.dataset.picture === opener.dataset.picture);
	const step = (/** @type {number} */ by) => {
		at = (at + by + links.length) % links.length;
		const [link, image] = [links[at], new Image()];
		image.src = link.dataset.picture ?? "";
		image.alt = need("h2", dialog).textContent = link.parentElement?.dataset.file ?? "";
		need("a", dialog).setAttribute("href", link.getAttribute("href") ?? "");
		find("img", dialog)?.remove();
		dialog.append(image);
	};
	for (const button of findAll("[data-step]", dialog)) {
		button.hidden = links.length < 2;
		button.onclick = () => step(Number(button.dataset.step));
	}
	dialog.onkeydown = ({ key }) => {
		if (key === "ArrowLeft" || key === "ArrowRight") step(key === "ArrowLeft" ? -1 : 1);
	};
	dialog.onclose = () => dialog.remove();
	step(0);
	document.body.append(dialog);
	dialog.showModal();
}
