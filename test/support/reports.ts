/** A place with the line that a code frame shows. */
export function placeAt(file: string, line: number, more = {}) {
  return { subgraph: "users", file, line, column: 3, excerpt: { text: "  age: Int", start: 2, length: 3 }, ...more };
}

export const baseCommit = { kind: "commit", id: "0123456789abcdef0123456789abcdef01234567" };

/** The removal of `User.age`, which fails the check, unless `more` says otherwise. */
export function changeWith(more = {}) {
  return {
    code: "FIELD_REMOVED",
    criticality: "breaking",
    status: "failing",
    coordinate: "User.age",
    message: "User.age was removed.",
    locations: [placeAt("users.graphql", 4), placeAt("users.graphql", 6, { revision: baseCommit, label: "was here" })],
    ...more,
  };
}

export function safeChange(name: string) {
  const coordinate = `User.${name}`;
  const message = `${coordinate} was added.`;
  return changeWith({ code: "FIELD_ADDED", criticality: "safe", status: "passing", coordinate, message });
}

export const conflict = {
  code: "FIELD_TYPE_MISMATCH",
  severity: "error",
  message: "User.age is Int in users but String in posts.",
  coordinate: "User.age",
  locations: [placeAt("users.graphql", 6), placeAt("posts.graphql", 9, { subgraph: "posts" })],
  help: "Give the field one type.",
};

export function reportOf(changes, diagnostics = []) {
  const ok = changes.every(({ status }) => status !== "failing") && diagnostics.every((d) => d.severity !== "error");
  return { ok, diagnostics, changes };
}
