import { validateHeaderValue } from "node:http";
import fc from "fast-check";
import { expect, it } from "vitest";
import { openClaimHeaders } from "../../../../src/gateway/guards/identity/claim-headers.js";
import { openWith } from "../../../support/identity.js";

async function open() {
  const { feature } = await openWith(openClaimHeaders, { claim_headers: { "X-Id": "sub" }, claims_header: "X-All" });
  return (claims, given = {}) =>
    feature.intercept({}, { context: { claims }, headers: new Map(Object.entries(given)) }, ({ headers }) =>
      Object.fromEntries(headers),
    );
}

it("removes what a client sent under these names, whether or not there is a claim", async () => {
  const headersFor = await open();
  const given = { "x-id": "root", x_id: "root", "x-all": "{}", "x-other": "kept" };
  expect(headersFor(undefined, given)).toEqual({ "x-other": "kept" });
  expect(headersFor({ sub: null }, given)).toEqual({ "x-other": "kept", "x-all": '{"sub":null}' });
  expect(headersFor({ sub: "\ud800" }, given)).toEqual({ "x-other": "kept", "x-all": '{"sub":"\\ud800"}' });
});

it("writes any claim as a valid header that decodes to it", async () => {
  const headersFor = await open();
  const awkward = fc.string({ unit: fc.constantFrom(..." %41\r\n\t\x7fé😀") });
  const text = fc.oneof(awkward, fc.string({ unit: "binary" }));
  const property = fc.property(fc.oneof(text, fc.array(text), fc.integer(), fc.boolean()), (sub) => {
    const headers = headersFor({ sub });
    for (const [name, value] of Object.entries(headers)) validateHeaderValue(name, value);
    const decoded = decodeURIComponent(headers["x-id"].trim());
    expect(typeof sub === "string" ? decoded : JSON.parse(decoded)).toEqual(sub);
    expect(JSON.parse(headers["x-all"])).toEqual({ sub });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
