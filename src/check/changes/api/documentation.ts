import type { ChangeCode } from "../../../diagnostics/codes/changes.js";
import { type ApiChange, changesTo } from "./elements.js";

interface Documented {
  readonly description?: string | null | undefined;
  readonly deprecationReason?: string | null | undefined;
}

export function* compareDescription(
  code: ChangeCode,
  coordinate: string,
  before: Documented,
  after: Documented,
): Iterable<ApiChange> {
  if ((before.description ?? "") === (after.description ?? "")) return;
  const predicate = !before.description ? "gained a" : after.description ? "has a new" : "lost its";
  yield changesTo(coordinate).safe(code, "description", `${predicate} description`);
}

export function* compareDeprecation(
  prefix: "FIELD" | "ENUM" | "ARG",
  coordinate: string,
  { deprecationReason: before }: Documented,
  { deprecationReason: after }: Documented,
): Iterable<ApiChange> {
  if ((before ?? null) === (after ?? null)) return;
  const { safe } = changesTo(coordinate);
  if (typeof before !== "string") yield safe(`${prefix}_DEPRECATED`, "deprecation", `was deprecated: "${after}"`);
  else if (typeof after !== "string")
    yield safe(`${prefix}_DEPRECATION_REMOVED`, "deprecation", "is no longer deprecated");
  else yield safe(`${prefix}_DEPRECATED_REASON_CHANGE`, "deprecation", `is deprecated for a new reason: "${after}"`);
}

/** What follows "was removed" for an element that warned its clients. */
export function deprecationNote({ deprecationReason }: Documented): string {
  return typeof deprecationReason === "string" ? " after being deprecated" : "";
}
