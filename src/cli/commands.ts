import { checkCommand } from "./check.js";
import type { CliCommand } from "./command.js";
import { composeCommand } from "./compose.js";
import { devCommand } from "./dev.js";
import { diffCommand } from "./diff.js";
import { explainCommand } from "./explain.js";
import { initCommand } from "./init.js";
import { introspectCommand } from "./introspect.js";
import { lintCommand } from "./lint.js";
import { planCommand } from "./plan.js";
import { printCommand } from "./print.js";
import { keygenCommand } from "./release/keygen.js";
import { promoteCommand } from "./release/promote.js";
import { pruneCommand } from "./release/prune.js";
import { publishCommand } from "./release/publish.js";
import { rollbackCommand } from "./release/rollback.js";
import { statusCommand } from "./release/status.js";
import { verifyCommand } from "./release/verify.js";
import { versionsCommand } from "./release/versions.js";
import { serveCommand } from "./serve.js";
import { typesCommand } from "./types.js";

/** Every command, in the order that `--help` lists them. */
export const commands: readonly CliCommand[] = [
  initCommand,
  devCommand,
  composeCommand,
  checkCommand,
  lintCommand,
  diffCommand,
  publishCommand,
  promoteCommand,
  rollbackCommand,
  versionsCommand,
  pruneCommand,
  keygenCommand,
  verifyCommand,
  statusCommand,
  serveCommand,
  printCommand,
  planCommand,
  introspectCommand,
  typesCommand,
  explainCommand,
];
