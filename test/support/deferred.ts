import { GraphQLSchema } from "graphql";

export const ACCEPTS_DEFER = "multipart/mixed;deferSpec=20220824, application/json";

/** The parts of a response, once it has ended. One that is not multipart is its only part. */
export async function partsOf(response: Response) {
  const boundary = /boundary="?([^";]+)/.exec(response.headers.get("content-type"))?.[1];
  if (!boundary) return [await response.json()];
  const sections = `\r\n${await response.text()}`.split(`\r\n--${boundary}`).slice(1, -1);
  return sections.map((section) => JSON.parse(section.slice(section.indexOf("\r\n\r\n"))));
}

/** An introspected schema without the directive that the compiled engine adds to every API. */
export function besidesDefer(schema: GraphQLSchema) {
  const directives = schema.getDirectives().filter(({ name }) => name !== "defer");
  return new GraphQLSchema({ ...schema.toConfig(), directives });
}

function merge(target, source) {
  for (const [key, value] of Object.entries(source)) {
    const existing = Object.hasOwn(target, key) ? target[key] : undefined;
    if (existing && value && typeof value === "object") merge(existing, value);
    else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  }
}

/** What a client has after all the parts. Throws when one has no object to go to. */
export function merged([first, ...later]) {
  const data = structuredClone(first.data);
  const items = later.flatMap(({ incremental }) => incremental);
  for (const item of items) {
    const target = item.path.reduce((value, step) => value?.[step], data);
    if (!target) throw new Error(`No object is at ${item.path.join(".")}.`);
    merge(target, structuredClone(item.data ?? {}));
  }
  return { data, errors: [first, ...items].flatMap(({ errors = [] }) => errors) };
}
