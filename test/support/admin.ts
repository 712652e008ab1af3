import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";

/** Sends a request with node:http, which unlike `fetch` lets a test choose Host and the connection. */
export async function send(url: string | URL, { body, ...options }: { body?: string; [option: string]: unknown } = {}) {
  const [response] = await once(request(url, { agent: false, ...options }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await json(response) };
}

/** The admin listener of a gateway that was started with one. */
export async function adminOf(gateway) {
  const { adminPort: port } = await gateway.waitForLog("Admin listener");
  const origin = `http://127.0.0.1:${port}`;
  return {
    port,
    origin,
    status: (headers = {}) => send(`${origin}/status`, { headers }),
    reload: (headers = {}) => send(`${origin}/reload`, { method: "POST", headers, body: '{"ref":"main"}' }),
  };
}
