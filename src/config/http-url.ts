import { z } from "zod";

export interface UrlFault {
  /** Follows the name of the key or flag. It never quotes the address, which may hold a secret. */
  readonly message: string;
  readonly help: string;
}

/** Why `address` is not an http(s) URL without credentials, if it is not. */
export function httpUrlFault(address: string): UrlFault | undefined {
  const help = "Write the whole address, such as http://localhost:4001/graphql.";
  if (address === "") return { message: "is empty", help };
  if (!/^https?:\/\//i.test(address)) return { message: "must start with http:// or https://", help };
  // The URL parser would drop or rewrite these without a word.
  if (/[\s\p{Cc}\\]/u.test(address)) {
    return { message: "holds a space, a backslash or a control character", help: "Remove it, or percent-encode it." };
  }
  if (!URL.canParse(address) || /^https?:\/{3}/i.test(address)) return { message: "has no valid host and port", help };
  const { username, password } = new URL(address);
  if (username === "" && password === "") return undefined;
  return {
    message: "must not hold a user name or password",
    help: "Remove them, and send credentials in an Authorization header.",
  };
}

/** An http(s) URL without credentials, kept as written apart from surrounding space. */
export const httpUrl = z
  .string("must be a URL")
  .trim()
  .superRefine((address, context) => {
    const fault = httpUrlFault(address);
    if (fault) context.addIssue({ code: "custom", message: fault.message, params: { help: fault.help } });
  })
  .meta({ title: "URL" });
