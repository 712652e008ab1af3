import { expect, it } from "vitest";
import { unpainted } from "../../../src/cli/output/terminal.js";
import { renderText } from "../../../src/cli/output/text.js";
import { changeWith, placeAt, reportOf, safeChange } from "../../support/reports.js";

const textOf = (changes, allHints = false) => renderText(reportOf(changes), { paint: unpainted, allHints });

it("prints what passes briefly, and what fails last and in full", () => {
  const changes = [
    changeWith({ operations: [{ name: "Me", location: placeAt("me.ts", 2) }] }),
    changeWith({ status: "approved", reason: "Nobody\nasks." }),
    changeWith({ status: "unused", operations: [] }),
    changeWith({ code: "VALUE_ADDED_TO_ENUM", criticality: "dangerous", status: "passing", message: "Role grew." }),
    safeChange("born"),
  ];
  expect(textOf(changes)).toBe(`safe[FIELD_ADDED]: User.born was added.

approved[FIELD_REMOVED]: User.age was removed.
  users.graphql:4:3 and 1 more
  Approved: Nobody asks.

unused[FIELD_REMOVED]: User.age was removed.
  users.graphql:4:3 and 1 more
  No known operation uses it.

dangerous[VALUE_ADDED_TO_ENUM]: Role grew.
  users.graphql:4:3 and 1 more

error[FIELD_REMOVED]: User.age was removed.

  users.graphql:4:3 (users)
  4 │   age: Int
    │   ^^^

  users.graphql:6:3 in commit 0123456789ab (users)
  6 │   age: Int
    │   ^^^ was here

  Used by 1 operation:
    Me at me.ts:2:3

  help: Restore it with \`@deprecated\`, and remove it when no client uses it. Or approve the change.
`);
});

it("counts many safe changes, unless all are asked for", () => {
  const changes = Array.from({ length: 21 }, (_, index) => safeChange(`f${index}`));
  expect(textOf(changes)).toBe("safe[FIELD_ADDED] × 21\nAdd --all-hints to see each one.\n");
  expect(textOf(changes, true).match(/was added/g)).toHaveLength(21);
});

it("does not say that no fix is needed when a safe change breaks an operation", () => {
  expect(textOf([{ ...safeChange("born"), status: "failing" }])).toContain("help: Undo the change, or approve it.");
});

it("keeps the marker under its span when it defuses a command in the line", () => {
  const excerpt = { text: '"##[error]" age: Int', start: 12, length: 3 };
  expect(textOf([changeWith({ locations: [placeAt("a.graphql", 1, { excerpt })] })])).toContain(
    '  1 │ "##\\[error]" age: Int\n    │              ^^^\n',
  );
});
