import { expect, it } from "vitest";
import { gatewayConfigSchema } from "../../../src/gateway/config/schema.js";
import { openPlugins } from "../../../src/gateway/plugins/feature.js";
import { scratchFolder } from "../../support/folder.js";

function open(files, plugins = Object.keys(files).map((name) => `./${name}`)) {
  const config = gatewayConfigSchema.parse({ plugins });
  return openPlugins({ config, folder: scratchFolder(files), places: new Map() }, console);
}

it.each([
  ["export default { onReqest() {} }", "has an unknown hook, onReqest. Did you mean onRequest?"],
  ["export default new (class { count = 0; onRespons() {} })()", "has an unknown hook, onRespons."],
  ["export const onRequest = () => {}", "gives no plugin object."],
  ["export default {}", "has no hook."],
  ["export default { policies: { a: true } }", "has policies.a, which is not a function."],
  ["export default () => { throw new Error('no key') }", "failed to load: no key"],
])("refuses %s", async (source, expected) => {
  const [{ code, message, help }] = (await open({ "a.mjs": source })).diagnostics;
  expect(`${code} ${message} ${help}`).toContain(`PLUGIN_INVALID Plugin ./a.mjs ${expected}`);
});

it("refuses a missing module, and a policy that is defined twice", async () => {
  expect((await open({}, ["a.js"])).diagnostics[0].message).toBe("Plugin a.js was not found.");
  const source = "export default { policies: { staff: () => true } }";
  expect((await open({ "a.mjs": source, "b.mjs": source })).diagnostics[0].message).toBe(
    "Plugin ./b.mjs defines the policy staff, and so does ./a.mjs.",
  );
});

it("can give claims only with onRequest", async () => {
  const identifies = async (hook) => (await open({ "a.mjs": `export default { ${hook}() {} }` })).value.identifies;
  expect([await identifies("onRequest"), await identifies("onStop")]).toEqual([true, false]);
});
