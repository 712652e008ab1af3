import { z } from "zod";
import type { UploadLimits } from "../config/sections/uploads.js";
import type { OperationParams } from "../engine/engine.js";
import { isJsonObject } from "../json.js";
import { decode, tooSlow } from "../server/body.js";
import type { RequestLimits } from "../server/graphql-route.js";
import { paramsFromBody, parseJson } from "../server/params.js";
import { Rejection } from "../server/rejection.js";
import type { Form } from "./form.js";
import { malformed, quoted, tooManyFiles } from "./refusals.js";
import { StandIns } from "./stand-ins.js";

/** What a form says before its files. */
export interface Head {
  /** With stand-ins among the variables. */
  readonly params: OperationParams;
  readonly standIns: StandIns;
  /** Of the parts that are to follow. */
  readonly names: readonly string[];
}

const pathList = z.array(z.string()).min(1);
const wrongMap = malformed('"map" must give each file a list of paths, such as {"0":["variables.file"]}.');

async function readField(form: Form, name: string, maxBytes: number): Promise<string | Rejection> {
  const part = await form.nextPart();
  if (part?.name !== name) {
    const found = part ? `has ${quoted(part.name)}` : "ends";
    return form.fail(malformed(`The form ${found} where "${name}" belongs. Send "operations", "map", then the files.`));
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of form.chunksOf(part)) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > maxBytes) {
      return new Rejection(
        413,
        "REQUEST_TOO_LARGE",
        `"${name}" is larger than ${maxBytes} bytes (limits.max_body_bytes).`,
      );
    }
  }
  return form.failure ?? decode(Buffer.concat(chunks));
}

function applyMap(params: OperationParams, text: string, maxFiles: number): Head | Rejection {
  const map = parseJson(text, '"map"');
  if (map instanceof Rejection) return map;
  if (!isJsonObject(map)) return wrongMap;
  const names = Object.keys(map);
  if (names.length > maxFiles) return tooManyFiles(maxFiles);
  const standIns = new StandIns();
  for (const name of names) {
    const paths = pathList.safeParse(map[name]).data;
    if (!paths) return wrongMap;
    for (const path of paths) {
      if (standIns.place(name, path, params.variables)) continue;
      return malformed(`The path ${quoted(path)} in "map" must lead to a null of its own inside "variables".`);
    }
  }
  return { params, standIns, names };
}

/** Reads `operations` and `map`, under the limits of a JSON body. */
export async function readHead(form: Form, limits: RequestLimits, uploads: UploadLimits): Promise<Head | Rejection> {
  const timer = setTimeout(() => form.fail(tooSlow(limits.bodyTimeoutMs)), limits.bodyTimeoutMs);
  try {
    const operations = await readField(form, "operations", limits.maxBodyBytes);
    if (operations instanceof Rejection) return operations;
    const params = paramsFromBody(operations, limits.maxNesting, '"operations"');
    if (params instanceof Rejection) return params;
    const map = await readField(form, "map", limits.maxBodyBytes);
    return map instanceof Rejection ? map : applyMap(params, map, uploads.max_files);
  } finally {
    clearTimeout(timer);
  }
}
