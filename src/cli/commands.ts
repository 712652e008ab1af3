import { checkCommand } from "./check.js";
import type { CliCommand } from "./command.js";
import { composeCommand } from "./compose.js";
import { diffCommand } from "./diff.js";
import { explainCommand } from "./explain.js";
import { lintCommand } from "./lint.js";
import { planCommand } from "./plan.js";
import { printCommand } from "./print.js";
import { serveCommand } from "./serve.js";

/** Every command, in the order that `--help` lists them. */
export const commands: readonly CliCommand[] = [
  composeCommand,
  checkCommand,
  lintCommand,
  diffCommand,
  serveCommand,
  printCommand,
  planCommand,
  explainCommand,
];
