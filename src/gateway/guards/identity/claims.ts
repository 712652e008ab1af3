import { isJsonObject } from "../../json.js";

/**
 * The claim of this name, or else the value that its dots lead to. A name may have dots of its own, as
 * `https://example.com/org` has in `https://example.com/org.id`, so the longest one that is there wins.
 */
export function claimAt(claims: unknown, path: string): unknown {
  if (!isJsonObject(claims)) return undefined;
  if (Object.hasOwn(claims, path)) return claims[path];
  for (let dot = path.lastIndexOf("."); dot > 0; dot = path.lastIndexOf(".", dot - 1)) {
    const name = path.slice(0, dot);
    if (Object.hasOwn(claims, name)) return claimAt(claims[name], path.slice(dot + 1));
  }
  return undefined;
}
