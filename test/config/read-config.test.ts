import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { parseConfig, readConfig } from "../../src/config/read-config.js";
import { scratchFolder } from "../support/folder.js";
import { placesOf, unwrap } from "../support/inputs.js";

const service = z.strictObject({
  base_url: z.string(),
  secret: z.string().optional(),
  retries: z.int().min(0).optional(),
  headers: z.record(z.string(), z.string()).optional(),
});
const schema = z
  .strictObject({
    name: z.string(),
    port: z.int(),
    debug: z.union([z.boolean(), z.literal("auto")]),
    mode: z.enum(["changed", "all"]),
    services: z.record(z.string(), service),
  })
  .partial();

const parse = (text: string, env = {}) => parseConfig({ file: "c.yaml", text }, schema, { env });
const valueIn = async (text: string, env = {}) => unwrap(await parse(text, env)).value;

describe("references", () => {
  it.each([
    ["${env.A}-${env.A}", "one-one"],
    ["${env.UNSET:-http://a:1/b}", "http://a:1/b"],
    ["${env.EMPTY:-fallback}", "fallback"],
    ["a${env.EMPTY}${env.UNSET:-}", "a"],
    ["${env.SNEAKY}", "${env.A} $& \nport: 1"],
    ["$${env.A} costs $5", "${env.A} costs $5"],
    ["${env.constructor:-none}", "none"],
  ])("expands %s", async (written, name) => {
    expect(await valueIn(`name: ${written}`, { A: "one", EMPTY: "", SNEAKY: "${env.A} $& \nport: 1" })).toEqual({
      name,
    });
  });

  it("gives a variable the type that its key takes", async () => {
    const text = "port: ${env.N}\nname: ${env.N}\ndebug: ${env.UNSET:-false}";
    expect(await valueIn(text, { N: "0042" })).toEqual({ port: 42, name: "0042", debug: false });
  });

  it("reads a file beside the config, without its last newline", async () => {
    const folder = scratchFolder({ "c.yaml": "name: <${file.keys/name}>", "keys/name": "\ufeff${env.A}\r\n" });
    expect(unwrap(await readConfig(join(folder, "c.yaml"), schema, { env: {} })).value).toEqual({ name: "<${env.A}>" });
  });

  it.each([
    ["${NAME}", "Did you mean ${env.NAME}?"],
    ["${env:NAME}", "Did you mean ${env.NAME}?"],
    ["${{ env.NAME }}", "Did you mean ${env.NAME}?"],
    ["${env.NAME:default}", "Did you mean ${env.NAME:-…}?"],
    ["${env.NAME", "Did you mean ${env.NAME}?"],
    ["${env.A:-${env.B}}", "Write ${env.NAME}"],
  ])("refuses %s with a suggestion", async (written, help) => {
    const outcome = await parse(`name: x ${written}`);
    expect(placesOf(outcome)).toEqual(["CONFIG_REFERENCE_INVALID c.yaml:1:9"]);
    expect(outcome.diagnostics[0].help).toContain(help);
  });
});

describe("YAML", () => {
  it("resolves anchors and merge keys, and keeps keys and text as written", async () => {
    const text =
      "---\nx-base: &base { base_url: a, retries: 1 }\nname: 2.10\nservices:\n  007: *base\n  constructor: { retries: 2, <<: [*base] }\n---\n";
    expect(await valueIn(text)).toEqual({
      name: "2.10",
      services: { "007": { base_url: "a", retries: 1 }, constructor: { base_url: "a", retries: 2 } },
    });
  });

  it("takes a quoted number or boolean, as templates write them", async () => {
    expect(await valueIn(`port: "80"\ndebug: 'true'\nname: "1"`)).toEqual({ port: 80, debug: true, name: "1" });
  });

  it.each([
    ["a\u00a0b “c”", "a\u00a0b “c”"],
    ['"“a”"', "“a”"],
    ["|-\n  \u00a0a\n  ```", "\u00a0a\n```"],
  ])("keeps special spaces, quotes and fences that belong to the value in %j", async (written, name) => {
    expect(await valueIn(`name: ${written}`)).toEqual({ name });
  });

  it("takes an empty file, section or optional value as absent", async () => {
    expect(await valueIn("# nothing\n")).toEqual({});
    expect(await valueIn("services:\nname:\n")).toEqual({ services: {} });
  });

  const bomb = Array.from({ length: 12 }, (_, n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`).join("\n");
  it.each([
    ["a tab", "services:\n\ta: 1", "CONFIG_SYNTAX c.yaml:2:1", "tab"],
    ["a no-break space as indentation", "services:\n\u00a0\u00a0a: 1", "CONFIG_SYNTAX c.yaml:2:1", "U+00A0"],
    ["a no-break space after a colon", "port: 1\nname:\u00a0a\ndebug: true", "CONFIG_SYNTAX c.yaml:2:1", "U+00A0"],
    ["an ideographic space before a value", "name: \u3000a", "CONFIG_SYNTAX c.yaml:1:7", "U+3000"],
    ["curly quotes", "name: “a b”", "CONFIG_SYNTAX c.yaml:1:7", "curly quotes"],
    ["a Markdown fence", "```yaml\nport: 1\nname: a\n```", "CONFIG_SYNTAX c.yaml:1:1", "code fence"],
    ["two documents", "port: 1\n---\nport: 2", "CONFIG_SYNTAX c.yaml:2:1", "more than one"],
    ["a repeated key", "port: 1\n'port': 2", "CONFIG_DUPLICATE_KEY c.yaml:1:1 c.yaml:2:1", "port is given twice"],
    ["__proto__", "services:\n  __proto__: { base_url: a }", "CONFIG_INVALID c.yaml:2:3", "__proto__"],
    ["a bare glob", "name: *.graphql", "CONFIG_SYNTAX c.yaml:1:7", "alias"],
    ["a bare reference in braces", "services: { a: ${env.A} }", "CONFIG_SYNTAX c.yaml:1:17", "lacks quotes"],
    ["a Windows path in double quotes", 'name: "a\\schema"', "CONFIG_SYNTAX c.yaml:1:9", "backslash"],
    ["an empty entry", "services:\n  a:", "CONFIG_INVALID c.yaml:2:3", "services.a.base_url is missing"],
    ["a list at the top", "- a", "CONFIG_INVALID c.yaml:1:1", "c.yaml must be a mapping"],
    ["neither side of a union", "debug: [1]", "CONFIG_INVALID c.yaml:1:1", "must be true or false or auto"],
    ["an alias in its anchor", "name: &a [*a]", "CONFIG_TOO_COMPLEX c.yaml:1:10", "64 levels"],
    ["deep nesting", `name: ${"[".repeat(100_000)}`, "CONFIG_TOO_COMPLEX c.yaml:1:71", "64 levels"],
    ["an alias bomb", `x-0: &a0 a\n${bomb}\nname: *a12`, expect.stringContaining("CONFIG_TOO_COMPLEX"), "too large"],
  ])("refuses %s", async (_name, text, place, cause) => {
    const outcome = await parse(text);
    expect(placesOf(outcome)).toEqual([place]);
    expect(outcome.diagnostics[0].message).toContain(cause);
  });
});

describe("mistakes", () => {
  it.each([
    ["services: { a: { base_ulr: x } }", "Did you mean base_url?"],
    ["services: { a: { baseUrl: x } }", "Did you mean base_url?"],
    ["services: { a: { url: x } }", "Did you mean base_url?"],
    ["services: { a: { base_url: x, port: 1 } }", "port belongs at the top level. Check its indentation."],
    ["retries: 1", "retries belongs under services.<name>. Check its indentation."],
    ["mode: chnaged", "Did you mean changed?"],
  ])("gives one error and its fix for %s", async (text, help) => {
    expect((await parse(text)).diagnostics.map((each) => each.help)).toEqual([help]);
  });

  it("reports every kind in one run, in the file's order", async () => {
    expect(placesOf(await parse("port: ${env.PORT}\nnmae: a\nmode: 1\nmode: all\nname: ${file.missing}"))).toEqual([
      "CONFIG_VARIABLE_UNSET c.yaml:1:7",
      "CONFIG_UNKNOWN_KEY c.yaml:2:1",
      "CONFIG_DUPLICATE_KEY c.yaml:3:1 c.yaml:4:1",
      "CONFIG_INVALID c.yaml:3:7",
      "FILE_NOT_FOUND c.yaml:5:7",
    ]);
  });

  it.each([
    "port: ${env.SECRET}",
    "mode: ${env.SECRET}",
    "secrte: hunter2",
    "services:\n  a:\n    secret:\u00a0hunter2",
    "services:\n  a:\n    secret: “hunter2”",
    "services:\n\u00a0 secret: hunter2",
    "services: { a: { secrte: hunter2, nope: 1 } }",
    "services: { a: { secret: hunter2, nope: 1 } }",
    "services: { a: { headers: { X-Thing: hunter2 }, retries: -1 } }",
    "services:\n  a:\n    headers:\n      X-Thing: hunter2 ${env.UNSET}",
    "services:\n  a:\n    headers:\n      X-Thing: [hunter2]",
    "services:\n  a:\n    headers:\n\t  X-Thing: hunter2",
    "services:\n  a:\n    headers:\n      X-Thing: 'hunter2",
    "services:\n  a:\n    headers:\n      X-Thing: hunter2: b",
    "services:\n  a:\n    headers:\n    - X-Thing: hunter2 ${env.UNSET}",
    "services:\n  a:\n    secret: >\n      hunter2 ${env.UNSET}",
    "services:\n  a:\n    secret: *hunter2",
    "services:\n  a:\n    secret: !hunter2",
    "services:\n  a:\n    secret:\n      hunter2 ${env.UNSET}",
    "port: http://me:hunter2@host/",
    "port: me:hunter2@host/",
    "port: http://host/?key=hunter2",
    "port: ${env.UNSET:-http://me:hunter2@host/}",
  ])("shows no secret for %j", async (text) => {
    const outcome = await parse(text, { SECRET: "hunter2" });
    expect(outcome.ok).toBe(false);
    expect(JSON.stringify(outcome)).not.toContain("hunter2");
  });
});
