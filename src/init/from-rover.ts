import { existsSync, statSync } from "node:fs";
import { resolve, win32 } from "node:path";
import { parseDocument, visit } from "yaml";
import { z } from "zod";
import { scalarsIn } from "../config/config-node.js";
import { type Config, configFolder, parseConfig } from "../config/read-config.js";
import { type Diagnostic, fail, type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem } from "../diagnostics/problem.js";
import { locate, type SourceText } from "../diagnostics/source.js";
import { faultsInConfig } from "./check-config.js";
import { type Draft, dottedPathFrom, literal, pathFrom } from "./draft.js";

const namesSchema = z.object({ subgraphs: z.record(z.string(), z.unknown()) });

type Names = Config<z.output<typeof namesSchema>>;

/** The offset at which each schema's path is written, wherever its anchor is. */
function schemaPathsIn({ value, nodeAt }: Names): Set<number> {
  const files = Object.keys(value.subgraphs).flatMap((name) => nodeAt(["subgraphs", name, "schema", "file"]) ?? []);
  const paths = files.flatMap((node) => [...scalarsIn(node)]).filter((node) => node.value !== null);
  return new Set(paths.map(({ span }) => span.offset));
}

/** `${file.PATH}` is tried beside the config, then in the working directory. Only the first has moved. */
function moveIncludes(value: string, from: string, to: string): string {
  return value.replace(/\$\$\{|\$\{file\.([^}\n]+)\}/g, (all, path: string | undefined) => {
    if (!path || win32.isAbsolute(path)) return all;
    const beside = resolve(from, path.replaceAll("\\", "/"));
    return !existsSync(beside) && existsSync(path) ? all : `\${file.${pathFrom(to, beside)}}`;
  });
}

/** The config as it must read in another folder. Only paths change, so comments, anchors and references stay. */
function moveConfig(config: Names, from: string, to: string): { text: string; notes: Diagnostic[] } {
  const { source } = config;
  const document = parseDocument(source.text, { uniqueKeys: false });
  const paths = schemaPathsIn(config);
  const prefix = literal(dottedPathFrom(to, from));
  const notes: Diagnostic[] = [];
  let [text, copied] = ["", 0];
  visit(document, {
    Scalar(role, node) {
      const [start = 0, end = 0] = node.range ?? [];
      const written = node.source ?? "";
      if (role === "key") return;
      let moved = moveIncludes(written, from, to);
      const [, negation, path = ""] = /^(!?)(?:\.[/\\])?(.*)$/s.exec(moved.trim()) ?? [];
      if (paths.has(start) && /^!?\$\{/.test(moved)) {
        notes.push(
          problem("INIT_NEEDS_EDIT", "This path starts with a reference, so it was copied as it is.", {
            severity: "warning",
            locations: [locate(source, start)].map(({ excerpt: _excerpt, ...place }) => place),
            help: `If it expands to a relative path, put ${prefix}/ in front of it in the new config.`,
          }),
        );
      } else if (paths.has(start) && !win32.isAbsolute(path)) moved = `${negation}${prefix}/${path}`;
      if (moved === written) return;
      text += source.text.slice(copied, start) + JSON.stringify(moved) + (source.text[end - 1] === "\n" ? "\n" : "");
      copied = end;
    },
  });
  return { text: text + source.text.slice(copied), notes };
}

/** A copy of Rover's config for `folder`. Nothing in it is expanded. */
export async function fromRover(source: SourceText, path: string, folder: string): Promise<Outcome<Draft>> {
  const faults = await faultsInConfig(source);
  if (faults.length > 0) return fail(faults);
  const names = await parseConfig(source, namesSchema, { env: undefined });
  if (!names.ok) return names;

  const from = configFolder(path);
  const { text, notes } = from === folder ? { text: source.text, notes: [] } : moveConfig(names.value, from, folder);
  const draft = {
    config: text.replace(/^# *yaml-language-server:.*\n/gm, ""),
    subgraphs: Object.keys(names.value.value.subgraphs),
    selfContained: !/\bsubgraph_url\b|\$\{(file\.|env\.[\w.-]+\})/.test(text.replace(/^\s*#.*/gm, "")),
    // A config that others may not read could hold a secret as written.
    mode: (statSync(path, { throwIfNoEntry: false })?.mode ?? 0o666) & 0o004 ? 0o666 : 0o600,
  };
  return succeed(draft, notes);
}
