import { basename, join } from "node:path";
import { expect, it } from "vitest";
import { readOperations } from "../../../src/check/operations/read-operations.js";
import { scratchFolder } from "../../support/folder.js";
import { placesOf, unwrap } from "../../support/inputs.js";

async function read(files, glob = "**/*") {
  const { operations, gaps } = unwrap(await readOperations([join(scratchFolder(files), glob)]));
  const listed = operations.map(({ location: { file, line, column }, document }) => {
    const names = document.definitions.map(({ name }) => name?.value ?? "-").join("+");
    return `${names} ${basename(file)}:${line}:${column}`;
  });
  return { listed, gaps: placesOf({ diagnostics: gaps }), operations };
}

const tick = "`";
const hole = (code) => `\${${code}}`;

it.each([
  ["a.graphql", "type T { a: Int }\n\nquery A { a }\n{ b }", ["A a.graphql:3:7", "- a.graphql:4:1"]],
  ["a.tsx", `const é = <p>😀</p>;\nconst q: Doc<T> = gql${tick}\n  query A { a }\n${tick};`, ["A a.tsx:3:9"]],
  ["a.mts", `import tag from "graphql-tag";\ntag${tick}query A { a }${tick}`, ["A a.mts:2:11"]],
  [
    "a.js",
    `graphql(${tick}query A { a }${tick}); /* GraphQL */ ${tick}query B { b }${tick}`,
    ["A a.js:1:16", "B a.js:1:48"],
  ],
  ["a.js", `gql${tick}${hole("{ a:\n1 }.a")} query A { a(x: "\\\\"\\${tick}") }${tick}`, ["A a.js:2:14"]],
  ["a.js", `// gql${tick}query A { a }${tick}\nhtml${tick}<p>${tick}; gql${tick}query B { b }${tick}`, ["B a.js:2:22"]],
  [
    "a.vue",
    `<template>it's</template>\n<script lang="ts">\ngql${tick}query A { a }${tick}\n</script>`,
    ["A a.vue:3:11"],
  ],
  [
    "relay.json",
    '{\n  "1": "query A { a }",\n  "2": "query B { ...F } fragment F on Query { b }"\n}',
    ["A relay.json:2:8", "B+F relay.json:3:8"],
  ],
  [
    "apollo.json",
    JSON.stringify({ version: 1, operations: [{ id: 'x"', body: "query A {\n a }" }] }, null, 1),
    ["A apollo.json:6:12"],
  ],
])("finds the operations in %s at their places", async (name, content, expected) => {
  expect(await read({ [name]: content, "logo.png": new Uint8Array([0, 255]) })).toMatchObject({
    listed: expected,
    gaps: [],
  });
});

it("joins fragments across files, takes the nearest of two, and keeps one that nobody spreads", async () => {
  const { listed, operations } = await read({
    "admin/fields.graphql": "fragment F on Query { secret }",
    "shop/parts/fields.ts": `gql${tick}fragment F on Query { ...G }${tick}; gql${tick}fragment G on Query { a ...F }${tick}`,
    "shop/page.ts": `gql${tick}query A { ...F } ${hole("F")}${tick}`,
  });
  expect(listed).toEqual(["A+F+G page.ts:1:11", "F fields.graphql:1:10"]);
  expect(operations[0].locate(operations[0].document.definitions[2])).toMatchObject({ line: 1, column: 49 });
});

it.each([
  ["a.graphql", "query A {\n a(", "a.graphql:2:4"],
  ["a.graphql", "query A { ...Gone }", "a.graphql:1:14"],
  ["a.ts", `gql${tick}query A { a ${hole("more")} }${tick}`, "a.ts:1:17"],
  ["a.ts", "\nconst gql = = 1", "a.ts:2:13"],
  ["package.json", '{ "name": "shop" }', "package.json:1:1"],
  ["a.json", '{ "1": ', "a.json:1:1"],
])("warns of what it cannot know in %s: %j", async (name, content, place) => {
  expect((await read({ [name]: content })).gaps).toEqual([`OPERATION_UNREADABLE ${place}`]);
});

it("takes a folder, and refuses globs that give no operation", async () => {
  expect((await read({ "web/a.gql": "query A { a }", "web/package.json": "{}" }, "web")).listed).toEqual([
    "A a.gql:1:7",
  ]);
  const folder = scratchFolder({ "schema.graphql": "type Query { a: Int }" });
  expect(placesOf(await readOperations([join(folder, "*.graphql")]))).toEqual(["OPERATIONS_NOT_FOUND"]);
  expect(placesOf(await readOperations([join(folder, "*.ts")]))).toEqual(["GLOB_NO_MATCH"]);
});

it.each([
  ["a.ts", 'gql("query A { a }")', "**/*"],
  ["a.ts", "graphql(\n  '{ a }')", "**/*"],
  ["a.ts", `const a = ${tick}#graphql\n  query A { a }${tick}`, "**/*"],
  ["a.astro", `gql${tick}query A { a }${tick}`, "**/*.{graphql,astro}"],
  ["a.txt", "query A { a }", "a.txt"],
])("says that it cannot read the operation in %s: %s", async (name, content, glob) => {
  const { gaps } = await read({ [name]: content, "b.graphql": "{ b }" }, glob);
  expect(gaps).toEqual([expect.stringContaining("OPERATION_UNREADABLE")]);
});

it("sees no gap in a server's type definitions, or in a tagged template that is also marked", async () => {
  const code = `const types = ${tick}#graphql\n type T { a: Int }${tick}; graphql("/api");\ngql${tick}#graphql\n query A { a }${tick}`;
  expect(await read({ "a.ts": code })).toMatchObject({ listed: ["A a.ts:4:8"], gaps: [] });
});

it("reads each kind of script in a component", async () => {
  const script = `<script lang="tsx" generic='T extends A<B>'>\nconst p = <p />; gql${tick}query A { a }${tick}\n</script\n>`;
  expect(await read({ "a.vue": script })).toMatchObject({ listed: ["A a.vue:2:28"], gaps: [] });
});
