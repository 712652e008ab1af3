import { z } from "zod";

const headerName = z
  .string()
  .regex(/^[\w!#$%&'*+.^`|~-]+$/, "is not a valid header name")
  .refine(
    (name) => !/^(content-length|transfer-encoding|connection|keep-alive|upgrade|expect|accept-encoding)$/i.test(name),
    "is a header that the HTTP client sets itself",
  );

export const headerValue = z
  .string()
  .trim()
  .regex(/^[\t -~\u00a0-\u00ff]*$/, "holds a line break, or another character that a header cannot carry");

/** Headers that a user has a request carry. */
export const requestHeaders = z.record(headerName, headerValue);
