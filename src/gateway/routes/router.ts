import type { Route } from "./load.js";
import { decoded, isGatewaysOwn, splitPath } from "./pattern.js";

export type Match =
  /** The parameters' values are still encoded. */
  | { readonly route: Route; readonly parameters: readonly (readonly [name: string, value: string])[] }
  | { readonly allowed: readonly string[] };

const rankOf = ({ segments }: Route) => segments.map(({ isParameter }) => (isParameter ? "1" : "0")).join("");

/** Finds a request's route, or the methods that its path takes. From the left, a literal beats a parameter. */
export function routerOf(routes: readonly Route[]): (method: string, path: string) => Match | undefined {
  const ranked = routes.toSorted((a, b) => rankOf(a).localeCompare(rankOf(b)));
  return (method, path) => {
    if (!path.startsWith("/") || isGatewaysOwn(path)) return undefined;
    const written = splitPath(path);
    const texts = written.map(decoded);
    const matching = ranked.filter(
      ({ segments }) =>
        segments.length === texts.length &&
        segments.every(({ text, isParameter }, index) => (isParameter ? texts[index] !== "" : texts[index] === text)),
    );
    if (matching.length === 0) return undefined;
    const route = matching.find((each) => each.method === (method === "HEAD" ? "GET" : method));
    if (!route) {
      return {
        allowed: [...new Set(matching.flatMap((each) => (each.method === "GET" ? ["GET", "HEAD"] : each.method)))],
      };
    }
    const parameters = route.segments.flatMap(({ text, isParameter }, index) =>
      isParameter ? [[text, written[index] ?? ""] as const] : [],
    );
    return { route, parameters };
  };
}
