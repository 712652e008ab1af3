import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const OWN_TYPES = 6;

/** An entity, a few types of its own, and a field on the entity of the first subgraph in its group of five. */
function subgraph(index) {
  const lead = index - (index % 5);
  const types = Array.from(
    { length: OWN_TYPES },
    (_, n) =>
      `type Part${index}x${n} { name: String, size(unit: String): Int, next: Part${index}x${(n + 1) % OWN_TYPES} }`,
  );
  return [
    'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])',
    `type Query { item${index}(id: ID!): Item${index} }`,
    `type Item${index} @key(fields: "id") { id: ID!, part: Part${index}x0 }`,
    ...(lead === index ? [] : [`type Item${lead} @key(fields: "id") { id: ID!, item${index}: Item${index} }`]),
    ...types,
  ].join("\n");
}

/** Writes a graph whose SDL grows in step with its count of subgraphs. */
export function generateGraph(folder, count) {
  mkdirSync(folder, { recursive: true });
  const entries = Array.from({ length: count }, (_, index) => {
    writeFileSync(join(folder, `s${index}.graphql`), subgraph(index));
    return `  s${index}:\n    routing_url: http://127.0.0.1:4100/s${index}\n    schema: { file: s${index}.graphql }\n`;
  });
  writeFileSync(join(folder, "subgraphs.yaml"), `subgraphs:\n${entries.join("")}`);
}
