// The part of htmx 4 that these scripts use.

interface HtmxContext {
	sourceElement: Element;
	text?: string;
	/** Absent from a swap that no request led to, such as a live update. */
	request?: {
		method: string;
		action: string;
		headers: Record<string, string>;
		signal?: AbortSignal;
		body: FormData | URLSearchParams | null;
	};
	response?: { status: number; headers: Headers };
	/** What sends the request. */
	fetch?: typeof fetch;
	/** Ours: the change waits on this device, which counts as a success. */
	queued?: boolean;
	/** Ours: the id of the change that waits. */
	change?: string;
	/** Ours: the link or form that asked. Once a request is queued, its sourceElement is the body. */
	from?: Element;
	/** Ours: when the user asked, which is before any wait in the queue. */
	askedAt?: number;
	/** Ours: the request leads to another screen, so even keys typed in a field wait for it. */
	away?: boolean;
	/** Ours: the screen just before the swap. */
	before?: import("./focus.js").Screen;
	/** Ours: the fields of a request that comes from no form. */
	fields?: [string, string][];
	/** Ours: the answer sends the whole page elsewhere. */
	leaving?: boolean;
	/** Ours: keys may run ahead of this request, because the page already shows its result. */
	optimistic?: boolean;
	/** Ours: a row that this request removes needs no placeholder. */
	undoing?: boolean;
	/** Ours: called with the outcome, before the next request or key is handled. */
	onEnd?: (succeeded: boolean, ctx: HtmxContext) => void;
	/** Ours: it asks for more rows of the same list, so the focus and the scroll stay as they are. */
	extending?: boolean;
	/** Set on a request in the queue that is no longer to be sent. */
	calledOff?: boolean;
	/** Ours: shows the move that this request asks for. */
	showMove?: () => void;
	/** Ours: the caller shows a 422 itself. */
	quiet?: boolean;
}

interface HtmxSwapTask {
	type: string;
	target: Element;
	fragment: DocumentFragment;
}

type HtmxEvent = CustomEvent<{ ctx: HtmxContext; tasks: HtmxSwapTask[] }>;

declare const htmx: {
	ajax(method: string, url: string, options: object): Promise<void>;
	swap(ctx: { text: string; target: Element; sourceElement: Element; swap: string }): Promise<void>;
	registerExtension(name: string, hooks: Record<string, (element: Element) => boolean>): void;
};

interface DocumentEventMap {
	"htmx:config:request": HtmxEvent;
	"htmx:before:request": HtmxEvent;
	"htmx:after:request": HtmxEvent;
	"htmx:finally:request": HtmxEvent;
	"htmx:before:swap": HtmxEvent;
	"htmx:after:swap": HtmxEvent;
}
