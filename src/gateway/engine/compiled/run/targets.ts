import { isJsonObject, type JsonObject } from "../../../json.js";

function addObjects(value: unknown, objects: JsonObject[], seen: Set<unknown> | undefined): void {
  if (typeof value !== "object" || value === null) return;
  if (seen && seen.size === seen.add(value).size) return;
  if (isJsonObject(value)) objects.push(value);
  else if (Array.isArray(value)) for (const item of value) addObjects(item, objects, seen);
}

/** The objects at a path. Where values are shared, each is visited once, however many positions it has. */
export function objectsAt(root: JsonObject, path: readonly string[], areShared: boolean): JsonObject[] {
  let objects = [root];
  for (const key of path) {
    const inner: JsonObject[] = [];
    const seen = areShared ? new Set() : undefined;
    for (const object of objects) addObjects(object[key], inner, seen);
    objects = inner;
  }
  return objects;
}

/** For each object at a path, the objects from the root down to it. */
export function lineagesAt(root: JsonObject, path: readonly string[]): JsonObject[][] {
  let lineages = [[root]];
  for (const key of path) {
    lineages = lineages.flatMap((lineage) =>
      objectsAt(lineage.at(-1) ?? {}, [key], false).map((object) => [...lineage, object]),
    );
  }
  return lineages;
}
