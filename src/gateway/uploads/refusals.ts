import { Rejection } from "../server/rejection.js";

/** A client's own text, short enough for a message. */
export const quoted = (text: string): string => JSON.stringify(text.length > 100 ? `${text.slice(0, 100)}…` : text);

export const malformed = (message: string): Rejection => new Rejection(400, "UPLOAD_MALFORMED", message);

export const unavailable = (message: string): Rejection => new Rejection(400, "UPLOAD_FILE_UNAVAILABLE", message);

export function tooLarge(subject: string, maxBytes: number): Rejection {
  return new Rejection(
    413,
    "UPLOAD_TOO_LARGE",
    `${subject} is larger than ${maxBytes} bytes (uploads.max_file_bytes).`,
  );
}

export function tooManyFiles(maxFiles: number): Rejection {
  return new Rejection(
    413,
    "UPLOAD_TOO_MANY_FILES",
    `The request has more than ${maxFiles} files (uploads.max_files).`,
  );
}

export function stalled(timeoutMs: number): Rejection {
  const message = `The upload made no progress for ${timeoutMs} ms (uploads.timeout).`;
  return new Rejection(408, "UPLOAD_TIMEOUT", message, ["connection", "close"]);
}
