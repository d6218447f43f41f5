/** A change that waits on this device until the server has it. The pages write it, and the service worker sends it. */
export interface Change {
	/** Its address in the cache. */
	id: string;
	/** The id of the user who made it. It is sent only as that user. */
	user: string;
	kind: "add" | "subtask" | "comment" | "complete" | "reopen";
	/** The request, with the key that makes sending it again harmless. */
	url: string;
	body: string;
	/** The ids of the tasks that it is about. */
	tasks: string[];
	/** What was typed, or the titles of those tasks. */
	text: string;
	/** When, in which time zone and on which page it was made. */
	at: number;
	zone: string;
	page: string;
	/** The server's answer, as HTML, if it refused. */
	refusal?: string;
}
