import type { IncomingMessage } from "node:http";
import { succeed } from "../../diagnostics/diagnostic.js";
import type { UploadLimits } from "../config/sections/uploads.js";
import type { Feature, OpenFeature } from "../pipeline/feature.js";
import type { RequestContext } from "../request-context.js";
import type { Entrance } from "../server/entrance.js";
import { isMultipartForm } from "../server/media-types.js";
import { isGraphqlPath } from "../server/paths.js";
import { Rejection } from "../server/rejection.js";
import { Form } from "./form.js";
import { readHead } from "./head.js";
import { Upload } from "./upload.js";

const compressed = new Rejection(415, "BAD_REQUEST", "Send a multipart body with no content-encoding.");

function uploadFeature(limits: UploadLimits): Feature {
  const forms = new WeakMap<RequestContext, Form>();
  const uploads = new WeakMap<RequestContext, Upload>();

  const entranceFor = (request: IncomingMessage): Entrance => ({
    way: "http",
    async read(context, service) {
      if (!/^(identity)?$/i.test(request.headers["content-encoding"] ?? "")) return compressed;
      const form = new Form(request, limits);
      forms.set(context, form);
      const head = await readHead(form, service.limits, limits);
      if (head instanceof Rejection) return head;
      uploads.set(context, new Upload(form, head, limits.max_file_bytes));
      return head.params;
    },
  });

  return {
    entrance(request, path) {
      const isGraphql = request.method === "POST" && isGraphqlPath(path);
      return isGraphql && isMultipartForm(request.headers["content-type"]) ? entranceFor(request) : undefined;
    },
    intercept: (_endpoint, request, send) => uploads.get(request.context)?.send(request, send) ?? send(request),
    respond(reply, context) {
      const refusal = uploads.get(context)?.refusal;
      if (!refusal) return reply;
      const { status = 400, body, headers } = refusal;
      return { status, body, headers, type: reply.type, version: reply.version };
    },
    finish: (_ending, context) => forms.get(context)?.close(),
  };
}

/** File uploads, by the GraphQL multipart request spec. */
export const openUploads: OpenFeature = ({ config }) => succeed(config.uploads ? uploadFeature(config.uploads) : {});
