import { createPrivateKey } from "node:crypto";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadSettings } from "../../../src/gateway/config/settings.js";
import { resolveEndpoints } from "../../../src/gateway/subgraphs/endpoints.js";
import { makeCertificates } from "../../support/certificates.js";
import { scratchFolder, writeFiles } from "../../support/folder.js";
import { unwrap } from "../../support/inputs.js";

function load(text, folder = scratchFolder(), env = {}) {
  writeFiles(folder, { "gateway.yaml": text });
  return loadSettings({ config: join(folder, "gateway.yaml") }, env);
}

it("lays a subgraph's keys over the defaults, one by one", async () => {
  const text = `
x-shared: &shared { attempts: 3 }
subgraph_defaults: { retry: { attempts: 5, backoff: 1s }, circuit_breaker: true, max_response_bytes: 9 }
subgraphs:
  a: { retry: { backoff: 2s }, circuit_breaker: false, url: ["http://a/x", "http://b/x?z"] }
  b: { retry: *shared, discovery: true }
  c: { retry: true, circuit_breaker: { window: 2 } }`;
  const { subgraphs } = structuredClone(unwrap(await load(text)));
  const named = ["a", "b", "c", "d"].map((name) => ({ name, url: "http://artifact/" }));
  expect(unwrap(resolveEndpoints(named, subgraphs))).toMatchObject([
    {
      url: "http://a/x",
      urls: ["http://a/x", "http://b/x?z"],
      transport: { retry: { attempts: 5, backoffMs: 2000 }, breaker: undefined, maxResponseBytes: 9 },
    },
    { transport: { retry: { attempts: 3, backoffMs: 1000 }, discovery: { type: "a", refreshMs: 10_000 } } },
    { transport: { retry: { attempts: 5 }, breaker: { window: 2, openMs: 10_000 } } },
    { url: "http://artifact/", transport: { retry: { attempts: 5 }, breaker: { window: 20 }, discovery: undefined } },
  ]);
});

it.each([
  ["url: []", "subgraphs.a.url must not be empty"],
  ["url: [http://a, b]", "subgraphs.a.url[1] must start with http"],
  ["retry: { attempts: 0 }", "subgraphs.a.retry.attempts must be at least 1"],
  ["retry: { attempt: 2 }", "Did you mean attempts?"],
  ["circuit_breaker: { failure_ratio: 50 }", "failure_ratio must be less than 1"],
  ["discovery: { servers: [consul:8600] }", "must be an IP address"],
  ["discovery: { servers: [127.0.0.1:0] }", "must be an IP address"],
])("refuses %s", async (setting, said) => {
  const { ok, diagnostics } = await load(`subgraphs: { a: { ${setting} } }`);
  expect([ok, `${diagnostics[0]?.message} ${diagnostics[0]?.help}`]).toEqual([false, expect.stringContaining(said)]);
});

it("names what is wrong with a certificate or key, and where, without showing the key", async () => {
  const { folder, read } = makeCertificates();
  const key = read("client.key");
  const locked = createPrivateKey(key).export({ type: "pkcs8", format: "pem", cipher: "aes-128-cbc", passphrase: "p" });
  writeFiles(folder, { "locked.key": locked, "cut.pem": read("ca.pem") + read("server.pem").slice(0, 200) });
  const faults = {
    "ca: absent.pem": "absent.pem does not exist.",
    "ca: ca.key": "subgraphs.a.tls.ca is not a PEM certificate",
    "ca: cut.pem": "holds a damaged one",
    "cert: client.pem": "subgraphs.a.tls.cert has no key beside it.",
    "key: client.key": "subgraphs.a.tls.key has no cert beside it.",
    "cert: client.pem, key: server.key": "subgraphs.a.tls.key does not belong to the certificate.",
    "cert: client.pem, key: locked.key": "subgraphs.a.tls.key is encrypted.",
    [`cert: client.pem, key: ${JSON.stringify(key.slice(0, 120))}`]: "is not a usable private key",
    [`cert: client.pem, key: ${key.replace(/-.*-|\n/g, "")}`]: "is not a usable private key",
  };
  for (const [tls, said] of Object.entries(faults)) {
    const outcome = await load(`subgraphs:\n  a:\n    tls: { ${tls} }`, folder);
    const diagnostics = [{ message: expect.stringContaining(said), locations: [{ line: 3 }] }];
    expect(outcome).toMatchObject({ ok: false, diagnostics });
    expect(JSON.stringify(outcome)).not.toContain(key.slice(40, 70));
  }

  const { subgraphs } = unwrap(await load("subgraphs: { a: { tls: { ca: ca.pem } } }", folder));
  const { diagnostics } = resolveEndpoints([{ name: "a", url: "http://a/" }], subgraphs);
  expect(diagnostics).toMatchObject([{ code: "SUBGRAPH_TLS_UNUSED", severity: "warning" }]);
});
