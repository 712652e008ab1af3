import { expect, it } from "vitest";
import { httpUrl } from "../../src/config/http-url.js";

it.each(["http://localhost:4001", "https://[::1]/graphql?a=b", "http://user_service/a@b"])("keeps %s as it is", (url) =>
  expect(httpUrl.parse(` ${url}\n`)).toBe(url),
);

it.each([
  ["localhost:4001", "must start with http:// or https://"],
  ["http://me:secret@host", "must not hold a user name or password"],
  ["http://host:99999", "has no valid host and port"],
  ["http:///graphql", "has no valid host and port"],
  ["http://ho\nst", "holds a space, a backslash or a control character"],
])("refuses %j", (url, message) => {
  expect(httpUrl.safeParse(url).error?.issues).toMatchObject([{ message }]);
});
