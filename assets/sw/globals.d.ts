// What handlers/install.go writes ahead of these scripts, and what TypeScript's library lacks.

declare const worker: ServiceWorkerGlobalScope;
/** The base URL's path, without a trailing slash. */
declare const BASE: string;
/** The fingerprint of the assets. */
declare const VERSION: string;
/** The addresses of the assets. */
declare const ASSETS: string[];

/** A change that waits on this device. assets/js/queue.js writes it. */
type Change = import("../js/change.js").Change;

interface ServiceWorkerGlobalScopeEventMap {
	sync: ExtendableEvent;
}
