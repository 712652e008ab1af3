import { expect, it } from "vitest";
import { cleanError } from "../../../src/gateway/subgraphs/response.js";

const traces = [
  "\n    at resolve (/srv/app/users.js:10:5)\n    at next (node:internal/a:1:1)",
  "\n    at async Promise.all (index 0)",
  "\n    at file:///srv/app/users.mjs:10:5",
  " at Object.resolve (/srv/app/users.js:10:5) at next (/srv/a.js:1:1)",
  "\n\tat com.shop.Users.find(Users.java:42)",
  "\r\n   at Shop.Users.Find(Int32 id) in C:\\src\\Users.cs:line 42",
  '\nTraceback (most recent call last):\n  File "/srv/users.py", line 3, in find\nKeyError: 1',
  " in /srv/Users.php:12\nStack trace:\n#0 /srv/index.php(3): find()",
  "\n/srv/app/users.rb:12:in `find'",
  "\ngoroutine 7 [running]:\nmain.find()\n\t/srv/users.go:12 +0x1d",
  "\nmain.find\n\t/srv/users.go:12",
  "\n\nStack backtrace:\n   0: shop::find",
  "\n    (shop 1.0.0) lib/users.ex:12: Shop.find/1",
];

it.each(traces)("cuts the trace %j from a message and from any extension", (trace) => {
  const text = `No user${trace}`;
  expect(cleanError({ message: text, extensions: { details: [text], cause: { text } } })).toEqual({
    message: "No user",
    extensions: { details: ["No user"], cause: { text: "No user" } },
  });
});

it("drops other servers' keys for traces, and lists of frames under any key", () => {
  const extensions = {
    ...{ code: "X", debugMessage: "SQL", file: "/srv/Users.php", line: 3, trace: [{ call: "find" }] },
    ...{ StackTraceString: "a", "stack-trace": "a", debugInfo: {}, lines: ["Error: a", "    at b (/srv/c.js:1:1)"] },
    exception: { stacktrace: ["a"], context: { password: "'1'" }, kind: "KeyError" },
  };
  expect(cleanError({ message: "    at b (/srv/c.js:1:1)", debugMessage: "SQL", extensions })).toEqual({
    message: "A subgraph reported an error.",
    extensions: { code: "X", lines: ["Error: a"], exception: { kind: "KeyError" } },
  });
});

it("keeps what only looks like a trace", () => {
  const message = "Choose:\n  at least one (1) item\nat 10:30:15, or at noon (12:00). Out of stock at Depot (B.2)";
  const error = { message, extensions: { file: "users.csv", line: 3, trace: "4bf92f35", context: "cart" } };
  expect(cleanError(error)).toEqual(error);
});
