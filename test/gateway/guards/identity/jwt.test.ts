import { generateKeyPairSync } from "node:crypto";
import { CompactSign, UnsecuredJWT } from "jose";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { openJwt } from "../../../../src/gateway/guards/identity/jwt.js";
import { createContext } from "../../../../src/gateway/request-context.js";
import { scratchFolder } from "../../../support/folder.js";
import { bearer, issuerKey, openWith, SECRET, sign, startJwks } from "../../../support/identity.js";

/** `ask` gives a request's claims, or the status and message of its refusal. */
async function open(jwt: object, folder?: string) {
  const opened = await openWith(openJwt, { jwt }, folder);
  async function ask(given: string | object) {
    const context = createContext({ headers: typeof given === "string" ? bearer(given) : given });
    const refusal = await opened.feature.admit(context);
    return refusal ? `${refusal.status} ${JSON.parse(refusal.body).errors[0].message}` : context.claims;
  }
  return { ...opened, ask };
}

const ada = { sub: "ada" };
const UNKNOWN_KEY = "401 The token is signed with an unknown key.";
const WRONG_ALGORITHM = "401 The token's algorithm is not accepted.";
const pemOf = ({ publicKey }) => publicKey.export({ type: "spki", format: "pem" });

describe("a secret", () => {
  it("checks the signature, algorithm, issuer and audience", async () => {
    const { ask } = await open({ secret: SECRET, algorithms: ["HS256"], issuer: ["a", "b"], audience: "shop" });
    const good = { iss: "b", aud: ["mail", "shop"] };

    expect(await ask(await sign(good))).toEqual(good);
    expect(await ask(await sign(good, Buffer.from("other")))).toBe("401 The token's signature is not valid.");
    expect(await ask(await sign(good, undefined, { alg: "HS512" }))).toBe(WRONG_ALGORITHM);
    expect(await ask(new UnsecuredJWT(good).encode())).toBe(WRONG_ALGORITHM);
    expect(await ask(await sign({ ...good, iss: "c" }))).toBe("401 The token's iss claim is not accepted.");
    expect(await ask(await sign({ iss: "a" }))).toBe("401 The token's aud claim is not accepted.");
    for (const text of ["x", "a.b.c", "..", `${await sign(good)}.a.b`])
      expect(await ask(text)).toBe("401 The token is not a signed JWT.");
  });

  it("takes the token from the header, or else from the cookie", async () => {
    const token = await sign(ada);
    const { ask } = await open({ secret: SECRET, cookie: "session" });
    const custom = await open({ secret: SECRET, header: "X-Token" });

    for (const headers of [
      { authorization: `bearer  ${token}`, cookie: "session=bad" },
      { cookie: `old_session=bad; session=${token}; b=c` },
      { cookie: `session="${token}"` },
    ])
      expect(await ask(headers)).toEqual(ada);
    for (const headers of [{}, { cookie: "session=" }, { cookie: `sessions=${token}` }])
      expect(await ask(headers)).toBeUndefined();
    for (const authorization of [token, "Bearer", "Basic YTpi"]) expect(await ask({ authorization })).toMatch(/^401 /);
    expect(await custom.ask({ "x-token": token })).toEqual(ada);
    expect(await custom.ask({ "x-token": `Bearer ${token}` })).toEqual(ada);
    expect(await custom.ask(token)).toBeUndefined();
  });

  it("answers at once for a known token, with claims of its own, and only within its time", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: 1_000_000 });
    onTestFinished(() => void vi.useRealTimers());
    const { ask, feature } = await open({ secret: SECRET, clock_tolerance: "5s" });
    const claims = { nbf: 1005, exp: 1010, roles: ["a"] };
    const token = await sign(claims);
    (await ask(token)).roles.push("admin");

    const context = createContext({ headers: bearer(token) });
    expect(feature.admit(context)).toBeUndefined();
    expect(context.claims).toEqual(claims);
    const at = (time: number) => vi.setSystemTime(time) && ask(token);
    expect(await at(999_999)).toBe("401 The token is not valid yet.");
    expect(await at(1_014_999)).toEqual(claims);
    expect(await at(1_015_000)).toBe("401 The token has expired.");
  });

  it("keeps every digit of a large id", async () => {
    const { ask } = await open({ secret: SECRET });
    const signer = new CompactSign(Buffer.from('{"id":9007199254740993,"n":7}')).setProtectedHeader({ alg: "HS256" });
    expect(await ask(await signer.sign(Buffer.from(SECRET)))).toEqual({ id: "9007199254740993", n: 7 });
  });
});

describe("a public key", () => {
  it.each([
    ["PS384", "rsa", { modulusLength: 2048 }],
    ["ES384", "ec", { namedCurve: "P-384" }],
    ["EdDSA", "ed25519", {}],
  ])("verifies %s from a file or one line of text, and never serves as a secret", async (alg, kind, options) => {
    const pair = generateKeyPairSync(kind, options);
    const pem = pemOf(pair);
    for (const public_key of ["issuer.pem", pem.replaceAll("\n", "\\n")]) {
      const { ask } = await open({ public_key }, scratchFolder({ "issuer.pem": pem }));
      expect(await ask(await sign(ada, pair.privateKey, { alg, kid: "any" }))).toEqual(ada);
      expect(await ask(await sign(ada, Buffer.from(pem)))).toBe(WRONG_ALGORITHM);
    }
  });

  it("says what is wrong with a key", async () => {
    const pair = generateKeyPairSync("ed25519");
    const pem = pemOf(pair);
    for (const [jwt, message] of [
      [{ public_key: pair.privateKey.export({ type: "pkcs8", format: "pem" }) }, "public_key is a private key"],
      [{ public_key: pem + pem }, "public_key holds several keys"],
      [{ public_key: pem.slice(0, 60) }, "public_key holds no whole key in PEM"],
      [{ public_key: "hunter2" }, "public_key is neither PEM text nor the path of a file that can be read"],
      [{ public_key: pemOf(generateKeyPairSync("x25519")) }, "public_key is a key for x25519"],
      [{ public_key: pemOf(generateKeyPairSync("rsa", { modulusLength: 1024 })) }, "public_key has only 1024 bits"],
      [{ public_key: pem, algorithms: ["HS256"] }, "algorithms has HS256, which this kind of key cannot verify"],
      [{ secret: pem }, "secret holds a key in PEM"],
    ])
      expect(await open(jwt)).toMatchObject({ feature: undefined, problems: [`auth.jwt.${message}.`] });
  });
});

describe("a JWKS", () => {
  const [first, second, stranger] = ["1", "2", "3"].map(issuerKey);

  it("fetches for a new key, drops the tokens of a removed one, and then cools down", async () => {
    const jwks = await startJwks([first]);
    const { ask } = await open({ jwks_url: jwks.url, jwks_cooldown: "1h" });
    const old = await first.sign(ada);
    expect(await ask(old)).toEqual(ada);

    jwks.answer = [second];
    const tokens = await Promise.all([1, 2, 3].map((n) => second.sign({ n })));
    expect(await Promise.all(tokens.map(ask))).toEqual([{ n: 1 }, { n: 2 }, { n: 3 }]);
    expect(await ask(old)).toBe(UNKNOWN_KEY);
    expect(await ask(await stranger.sign(ada))).toBe(UNKNOWN_KEY);
    expect(await ask(await sign(ada))).toBe(WRONG_ALGORITHM);
    expect(jwks.fetches).toBe(2);
  });

  it("rotates keys that have no id", async () => {
    const [one, two] = [issuerKey(), issuerKey()];
    const jwks = await startJwks([one]);
    const { ask } = await open({ jwks_url: jwks.url });
    expect(await ask(await one.sign(ada))).toEqual(ada);
    jwks.answer = [one, two];
    expect(await ask(await two.sign(ada))).toEqual(ada);
  });

  it("starts during an outage, keeps its keys through the next, and notices a removal by itself", async () => {
    const jwks = await startJwks(500);
    const settings = { jwks_url: `${jwks.url}?key=hunter2`, jwks_refresh: "20ms", jwks_timeout: "500ms" };
    const { ask, logged } = await open(settings);
    const token = await first.sign(ada);
    expect(await ask(token)).toBe("503 Tokens cannot be checked at the moment.");
    expect(await ask({})).toBeUndefined();
    expect(await ask("nonsense")).toMatch(/^401 /);

    jwks.answer = [first];
    await expect.poll(() => ask(token)).toEqual(ada);
    for (const [answer, cause] of [
      [404, "404 Not Found"],
      ['{"error":1}', 'a list of "keys"'],
      ["hang", "500"],
    ]) {
      jwks.answer = answer;
      await expect.poll(() => logged.at(-1)).toMatch(new RegExp(`${cause}.* The last good keys stay in use`));
      expect(await ask(await first.sign({ cause }))).toEqual({ cause });
    }
    jwks.answer = [second];
    await expect.poll(() => logged.at(-1)).toBe("The JWKS answers again.");
    expect(await ask(token)).toBe(UNKNOWN_KEY);
    expect(logged.join()).not.toContain("hunter2");
  });
});
