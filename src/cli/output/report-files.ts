import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";
import { listOf } from "../../diagnostics/wording.js";
import { type CiFormat, ciFormats, formatNamed } from "./formats.js";

/** One `--report FORMAT=FILE`. */
export interface ReportFile {
  readonly format: CiFormat;
  readonly file: string;
}

/** Adds one `--report` to those before it. */
export function parseReportFile(value: string, earlier: readonly ReportFile[] = []): ReportFile[] {
  const [, name, file = ""] = /^([^=]*)=(.*)$/s.exec(value) ?? [];
  const format = formatNamed(name);
  if (!format || !file) {
    throw new InvalidArgumentError(`Give FORMAT=FILE, where FORMAT is ${listOf(ciFormats, "or")}.`);
  }
  if (file === "-") throw new InvalidArgumentError("A report goes to a file. --format chooses what stdout gets.");
  if (/\.(graphqls?|gql|ya?ml|[cm]?[jt]sx?)$/i.test(file)) {
    throw new InvalidArgumentError("A report would overwrite a schema, a config or code there. Choose another name.");
  }
  if (earlier.some((other) => resolve(other.file) === resolve(file))) {
    throw new InvalidArgumentError("Another --report has that file.");
  }
  return [...earlier, { format, file }];
}

/** Whether the file is also the value of another flag or argument, such as the artifact to compare with. */
export function overwritesAny({ file }: ReportFile, values: readonly unknown[]): boolean {
  return values.flat().some((value) => typeof value === "string" && resolve(value) === resolve(file));
}
