// An OpenID provider for the tests: npm's oidc-provider, with a sign-in page that asks only who you are.
// Its arguments are the client's redirect URI, and a JSON file of people's claims by subject, which may change as it runs.
// It prints its issuer, and stops when its input closes.
import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";

const [redirectURI, peopleFile] = process.argv.slice(2);
const server = createServer().listen(0, "127.0.0.1");
await once(server, "listening");
// Under this name it is another site than the application, as a real provider is.
const issuer = `http://localhost:${server.address().port}`;

const provider = new Provider(issuer, {
	clients: [{ client_id: "todolist", client_secret: "the client's secret", redirect_uris: [redirectURI] }],
	jwks: { keys: [generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({ format: "jwk" })] },
	cookies: { keys: ["a key for tests"] },
	pkce: { required: () => true },
	features: { devInteractions: { enabled: false } },
	claims: { email: ["email", "email_verified"], profile: ["name", "preferred_username", "groups"] },
	findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ ...JSON.parse(readFileSync(peopleFile))[sub], sub }) }),
	// Its own error page loads a font from the network.
	renderError: (context, error) => {
		context.body = JSON.stringify(error);
	},
	async loadExistingGrant({ oidc }) {
		const grant = new provider.Grant({ clientId: oidc.client.clientId, accountId: oidc.session.accountId });
		grant.addOIDCScope("openid profile email");
		await grant.save();
		return grant;
	},
});

const answer = provider.callback();
server.on("request", async (request, response) => {
	if (!request.url.startsWith("/interaction/")) return answer(request, response);
	if (request.method === "GET") {
		response.setHeader("Content-Type", "text/html");
		return response.end(
			'<link rel="icon" href="data:,"><form method="post"><input id="who" name="who" autofocus></form>',
		);
	}
	const accountId = new URLSearchParams(await text(request)).get("who");
	const result = accountId ? { login: { accountId } } : { error: "access_denied" };
	await provider.interactionFinished(request, response, result, { mergeWithLastSubmission: false });
});

console.log(`issuer ${issuer}`);
process.stdin.on("end", () => process.exit()).resume();
