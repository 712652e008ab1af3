import { Agent, request } from "node:http";
import { text } from "node:stream/consumers";

const agent = new Agent({ keepAlive: true, timeout: 2000 });

/** Sends one operation. It is lighter than `fetch`, whose garbage would show as pauses of the gateway. */
export function post(url, body, headers = {}) {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", agent, headers: { "content-type": "application/json", ...headers } };
    const outgoing = request(url, options, (response) => {
      const head = { status: response.statusCode, version: response.headers["x-supergraph-version"] };
      text(response).then((body) => resolve({ ...head, body }), reject);
    });
    const timer = setTimeout(() => outgoing.destroy(new Error(`${url} gave no answer in 60 s.`)), 60_000);
    outgoing.on("close", () => clearTimeout(timer));
    outgoing.on("error", reject).end(JSON.stringify(body));
  });
}
