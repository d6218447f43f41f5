// Tells the server the browser's time zone, which applies until the user sets their own from those it knows.

import { find, onRender } from "./dom.js";

const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
const secure = location.protocol === "https:" ? "; secure" : "";
// biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is missing over plain HTTP.
document.cookie = `todolist_zone=${zone}; path=${document.body.dataset.base || "/"}; max-age=31536000; samesite=lax${secure}`;

onRender(() => find("#zones:empty")?.append(...Intl.supportedValuesOf("timeZone").map((name) => new Option(name))));
