import { refuse } from "../diagnostics/problem.js";
import { defineCommand } from "./command.js";
import { headerOption, type RemoteFlags, readRemoteFlags, timeoutOption } from "./remote-flags.js";
import type { Report } from "./report.js";

export async function runIntrospect(url: string, flags: RemoteFlags): Promise<Report> {
  const { httpUrlFault } = await import("../config/http-url.js");
  const fault = httpUrlFault(url);
  if (fault) return refuse("USAGE", `The URL ${fault.message}.`, { help: fault.help });
  const settings = await readRemoteFlags(flags);
  if (!settings.ok) return settings;

  const { helpWithFlags, sentenceOf } = await import("../compose/sources/fetch-failure.js");
  const { discreetUrl } = await import("../compose/sources/fetch-graphql.js");
  const { fetchServedSchema } = await import("../compose/sources/fetch-introspection.js");
  const shownAs = discreetUrl(url);
  const served = await fetchServedSchema({ ...settings.value, url, shownAs });
  if ("sdl" in served) return { ok: true, diagnostics: [], data: { ...served }, document: served.sdl };
  return refuse(served.code, sentenceOf(`No schema could be fetched from ${shownAs}: ${served.cause}`), {
    help: helpWithFlags(served.help, "the command"),
  });
}

export const introspectCommand = defineCommand<RemoteFlags>({
  name: "introspect",
  description: "Print the SDL of a running subgraph, or of any other GraphQL service.",
  examples: [
    "graphweld introspect http://localhost:4001/graphql > users.graphql",
    'graphweld introspect https://users.example.com/graphql -H "Authorization: Bearer $TOKEN"',
  ],
  printsDocument: true,
  configure: (command) =>
    command
      .argument("<url>", "the service's GraphQL address")
      .addOption(headerOption("the service"))
      .addOption(timeoutOption()),
  run: (flags, { args: [url = ""] }) => runIntrospect(url, flags),
});
