import { z } from "zod";
import { closest } from "../../diagnostics/wording.js";
import { parseExact } from "../exact-json.js";
import { isJsonObject } from "../json.js";
import { JSON_TYPE } from "../server/media-types.js";
import { badRequest, Rejection } from "../server/rejection.js";
import { type Reply, rejected } from "../server/reply.js";
import { printKey } from "../supergraph/key-fields.js";
import type { KnownTypes } from "./known-types.js";
import type { Store } from "./store.js";
import { type Tag, tagsOfChanged, typeTag } from "./tags.js";

const target = z.strictObject({
  type: z.string(),
  key: z.union([z.string(), z.number(), z.record(z.string(), z.unknown())]).optional(),
});
type Target = z.output<typeof target>;

const malformed = badRequest(
  'Send JSON such as {"type":"User"} or {"type":"User","key":{"id":"1"}}, or a list of these.',
);
const unavailable = (message: string) => rejected(new Rejection(503, "RESPONSE_CACHE_UNAVAILABLE", message));

function targetsOf(body: string): Target[] | undefined {
  try {
    return z
      .array(target)
      .min(1)
      .parse([parseExact(body)].flat());
  } catch {
    return undefined;
  }
}

function tagsOf({ type, key }: Target, known: KnownTypes): Tag[] | Rejection {
  const members = [...(known.members.get(type) ?? [])];
  if (members.length === 0) {
    const meant = closest(type, [...known.members.keys()]);
    return badRequest(`The supergraph has no object type ${type}.${meant ? ` Did you mean ${meant}?` : ""}`);
  }
  if (key === undefined) return members.map(typeTag);

  const tags = members.flatMap((member) => {
    const keys = known.keysOf(member);
    // A bare value stands for any key of one field.
    const entities = isJsonObject(key) ? [key] : keys.flat().map(({ name }) => ({ [name]: key }));
    return entities.flatMap((entity) => tagsOfChanged(member, keys, entity) ?? []);
  });
  if (tags.length > 0) return tags;
  const keys = new Set(members.flatMap((member) => known.keysOf(member)).map((each) => `"${printKey(each)}"`));
  return badRequest(
    keys.size === 0
      ? `${type} is no entity. Leave out "key" to invalidate the type.`
      : `The key of ${type} must be an object with the fields ${[...keys].join(" or ")}.`,
  );
}

/** Answers `POST /cache/invalidate`. With one bad target, nothing is invalidated. */
export async function answerInvalidation(body: string, known: KnownTypes, store: Store): Promise<Reply> {
  const targets = targetsOf(body);
  if (!targets) return rejected(malformed);
  if (known.members.size === 0) return unavailable("No supergraph has loaded yet. Send this again later.");
  const tags = new Set<Tag>();
  for (const each of targets) {
    const found = tagsOf(each, known);
    if (found instanceof Rejection) return rejected(found);
    for (const tag of found) tags.add(tag);
  }
  if (!(await store.invalidate([...tags]))) return unavailable("Redis or a worker did not answer. Send this again.");
  return { status: 200, type: JSON_TYPE, body: JSON.stringify({ invalidated: targets.length }) };
}
