// Runs commands with `--format json`, and names the keys of what they print.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { commands } from "../../dist/cli/commands.js";

const bin = fileURLToPath(new URL("../../bin/graphweld.js", import.meta.url));

function pathsIn(value, path) {
  if (Array.isArray(value)) return value.flatMap((entry) => pathsIn(entry, `${path}[]`));
  return Object.entries(value instanceof Object ? value : {}).flatMap(([key, child]) => [
    `${path}.${key}`,
    ...pathsIn(child, `${path}.${key}`),
  ]);
}

/** Every command prints diagnostics and changes in one form, so their keys are listed once. */
export const keyNames = (subject, document) =>
  pathsIn(document, "").map((path) => `json ${/^\.(diagnostics|changes)\[\]/.test(path) ? "*" : subject} ${path}`);

/** In this process, so that Apollo's packages load once. */
export async function runCommand(name, ...args) {
  const { command } = commands.find((each) => each.command.name() === name);
  const { write } = process.stdout;
  let printed = "";
  process.stdout.write = (text, ...rest) => {
    printed += text;
    return write.call(process.stdout, "", ...rest);
  };
  try {
    await command.exitOverride().parseAsync([...args, "--format", "json"], { from: "user" });
  } finally {
    process.stdout.write = write;
    process.exitCode = undefined;
  }
  return JSON.parse(printed);
}

/** For a command that keeps running. `next` gives the first document, so far or to come, that passes a test. */
export function startCommand(...args) {
  const child = spawn(process.execPath, [bin, ...args, "--port", "0", "--format", "json"], {
    stdio: ["ignore", "pipe", "inherit"],
    timeout: 150_000,
  });
  const closed = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const documents = [];
  return {
    async next(wanted) {
      while (!documents.some(wanted)) {
        const { done, value } = await lines.next();
        if (done) throw new Error(`${args[0]} ended after ${JSON.stringify(documents)}`);
        documents.push(JSON.parse(value));
      }
      return documents.find(wanted);
    },
    stop() {
      child.kill();
      return closed;
    },
  };
}
