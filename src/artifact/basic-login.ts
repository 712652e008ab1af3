import { unescape as percentDecode } from "node:querystring";

/** The header that carries a URL's `user:password@`, if it has one. */
export function basicLoginOf({ username, password }: URL): { authorization?: string } {
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(percentDecode(`${username}:${password}`)).toString("base64")}` };
}
