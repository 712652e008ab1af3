import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, it } from "vitest";
import { Form } from "../../../src/gateway/uploads/form.js";

const contents = ["", "\r\n--edg\r\r\n-\r\n--ed\r\n\r\n", "\r", "x--edge\r\n-x", "-", "\r\n"];
const parts = contents.map(
  (text, name) => `--edge\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${text}\r\n`,
);
const body = `${parts.join("")}--edge--\r\n`;

async function read(pieces: string[]) {
  async function* arrive() {
    for (const piece of pieces) yield await nextTurn(Buffer.from(piece));
  }
  const headers = { "content-type": "multipart/form-data; boundary=edge" };
  const form = new Form(Object.assign(Readable.from(arrive()), { headers }), { max_files: 10, timeout: 2000 });
  const found = [];
  for (let part = await form.nextPart(); part; part = await form.nextPart()) {
    found.push(`${await buffer(form.chunksOf(part))}`);
  }
  form.close();
  return form.failure ? JSON.parse(form.failure.body).errors[0].extensions.code : found;
}

it("reads the same parts wherever the network splits the body", async () => {
  for (let at = 1; at < body.length; at++) {
    expect(await read([body.slice(0, at), body.slice(at)]), `split at ${at}`).toEqual(contents);
  }
  for (let size = 1; size < 20; size++) {
    expect(await read(body.match(new RegExp(`[^]{1,${size}}`, "g"))), `pieces of ${size}`).toEqual(contents);
  }
});

it("refuses a body that is cut anywhere before its end", async () => {
  for (let at = 0; at < body.length - 2; at++) {
    expect(await read([body.slice(0, at)]), `cut at ${at}`).toBe("UPLOAD_MALFORMED");
  }
});
