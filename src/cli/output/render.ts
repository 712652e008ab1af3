import type { Report } from "../report.js";
import type { CiFormat } from "./formats.js";
import { renderGithub } from "./github.js";
import { renderGitlab } from "./gitlab.js";
import { renderJson } from "./json.js";
import { type MarkdownOptions, renderMarkdown } from "./markdown.js";
import { renderSarif } from "./sarif.js";
import { unpainted } from "./terminal.js";
import { renderText } from "./text.js";

export interface RenderOptions extends MarkdownOptions {
  readonly allHints: boolean;
}

export const renderers: Readonly<Record<CiFormat, (report: Report, options: RenderOptions) => string>> = {
  text: (report, { allHints }) => renderText(report, { paint: unpainted, allHints }),
  json: renderJson,
  markdown: renderMarkdown,
  github: (report, { workspace }) => renderGithub(report, workspace),
  sarif: (report, { workspace }) => renderSarif(report, workspace),
  gitlab: (report, { workspace }) => renderGitlab(report, workspace),
};
