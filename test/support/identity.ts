import { generateKeyPairSync } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { SignJWT } from "jose";
import { onTestFinished } from "vitest";
import { gatewayConfigSchema } from "../../src/gateway/config/schema.js";

export const SECRET = "a secret for tests, of more than 32 bytes";

export function sign(claims: object, key: unknown = Buffer.from(SECRET), header: object = {}) {
  return new SignJWT({ ...claims }).setProtectedHeader({ alg: "HS256", ...header }).sign(key);
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** An issuer's key. Without `kid`, neither it nor its tokens have an id. */
export function issuerKey(kid?: string) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  return {
    jwk: { ...publicKey.export({ format: "jwk" }), kid },
    sign: (claims: object) => sign(claims, privateKey, { alg: "ES256", kid }),
  };
}

/** Publishes keys on loopback until the test ends. `answer` takes keys, a status, or text. */
export async function startJwks(first: unknown) {
  const state = { answer: first, fetches: 0, url: "" };
  const server = createServer((_request, response) => {
    const { answer } = state;
    state.fetches += 1;
    if (answer === "hang") return;
    if (typeof answer === "number") response.writeHead(answer).end();
    else response.end(Array.isArray(answer) ? JSON.stringify({ keys: answer.map(({ jwk }) => jwk) }) : answer);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  state.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/jwks.json`;
  return state;
}

/** Opens one feature on an `auth` section, and stops it when the test ends. */
export async function openWith(open, auth: object, folder = ".") {
  const logged: string[] = [];
  const note = (_fields, message) => logged.push(message);
  const file = { config: gatewayConfigSchema.parse({ auth }), folder, places: new Map() };
  const outcome = await open(file, { debug: note, info: note, warn: note, error: note });
  onTestFinished(() => outcome.value?.stop?.());
  return { feature: outcome.value, problems: outcome.diagnostics.map(({ message }) => message), logged };
}
