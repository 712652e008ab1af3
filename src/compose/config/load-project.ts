import { dirname, resolve } from "node:path";
import { parse } from "yaml";
import { z } from "zod";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { readTextFile } from "../../diagnostics/text-file.js";
import type { Project } from "../project.js";

const limit = { maxBytes: 16 * 1024 * 1024 };

const configSchema = z.object({
  subgraphs: z.record(z.string(), z.object({ routing_url: z.string(), schema: z.object({ file: z.string() }) })),
});

/** Reads `subgraphs.yaml` and every schema that it names. */
export async function loadProject(configPath: string): Promise<Outcome<Project>> {
  const config = await readTextFile(configPath, limit);
  if (!config.ok) return config;
  const entries = Object.entries(configSchema.parse(parse(config.value.text)).subgraphs);
  const subgraphs = allOf(
    await Promise.all(
      entries.map(async ([name, entry]) => {
        const source = await readTextFile(resolve(dirname(configPath), entry.schema.file), limit);
        return source.ok ? succeed({ name, url: entry.routing_url, sources: [source.value] }) : source;
      }),
    ),
  );
  return subgraphs.ok ? succeed({ subgraphs: subgraphs.value }) : subgraphs;
}
