import { positiveDuration } from "../../config/duration.js";
import type { Environment } from "../../config/expand.js";
import { allOf, type Outcome, succeed } from "../../diagnostics/diagnostic.js";
import { refuse } from "../../diagnostics/problem.js";
import { listOf } from "../../diagnostics/wording.js";
import { type EngineName, engineNames } from "../engine/engines.js";
import { type LogLevel, logLevels } from "../telemetry/log.js";
import { MAX_WORKERS } from "./schema.js";

/** What the command line and the environment set. Each beats the key of the same name in gateway.yaml. */
export interface Overrides {
  readonly config?: string;
  readonly artifact?: string;
  readonly channel?: string;
  readonly cacheDir?: string;
  readonly pollInterval?: number;
  readonly engine?: EngineName;
  readonly host?: string;
  readonly port?: number;
  readonly workers?: number;
  readonly adminHost?: string;
  readonly adminPort?: number;
  /** It has no flag, which every user of the machine could read. */
  readonly adminToken?: string;
  readonly logLevel?: LogLevel;
}

export type Flags = { readonly [Name in keyof Overrides]?: string } & { readonly publicKey?: readonly string[] };

interface Rule {
  readonly name: keyof Overrides;
  readonly expected: string;
  parse(text: string): Overrides | undefined;
}

const anyText = (name: keyof Overrides, expected: string): Rule => ({
  name,
  expected,
  parse: (text) => (text === "" ? undefined : { [name]: text }),
});

const oneOf = (name: "engine" | "logLevel", choices: readonly string[]): Rule => ({
  name,
  expected: listOf(choices, "or"),
  parse: (text) => (choices.includes(text) ? { [name]: text } : undefined),
});

const wholeNumber = (name: keyof Overrides, least: number, most: number): Rule => ({
  name,
  expected: `a number from ${least} to ${most}`,
  parse: (text) => (/^\d+$/.test(text) && +text >= least && +text <= most ? { [name]: +text } : undefined),
});

const rules: readonly Rule[] = [
  anyText("config", "a path"),
  anyText("artifact", "a path or URL"),
  anyText("channel", "a channel's name"),
  anyText("cacheDir", "a path"),
  {
    name: "pollInterval",
    expected: "a duration, such as 10s",
    parse(text) {
      const { data } = positiveDuration.safeParse(text);
      return data === undefined ? undefined : { pollInterval: data };
    },
  },
  oneOf("engine", engineNames),
  anyText("host", "an address"),
  wholeNumber("port", 0, 65_535),
  wholeNumber("workers", 1, MAX_WORKERS),
  anyText("adminHost", "an address"),
  wholeNumber("adminPort", 0, 65_535),
  // A secret that was made from a file often ends in a line break.
  { name: "adminToken", expected: "a token", parse: (text) => (text.trim() ? { adminToken: text.trim() } : undefined) },
  oneOf("logLevel", logLevels),
];

function read({ name, expected, parse }: Rule, flags: Flags, env: Environment): Outcome<Overrides> {
  const words = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  const variable = `GRAPHWELD_${words.toUpperCase().replaceAll("-", "_")}`;
  // Kubernetes sets GRAPHWELD_PORT=tcp://… in every pod of a namespace that has a service named graphweld.
  const inherited = env[variable]?.startsWith("tcp://") ? undefined : env[variable] || undefined;
  const text = flags[name] ?? inherited;
  const value = text === undefined ? {} : parse(text);
  if (value) return succeed(value);
  const origin = flags[name] === undefined ? variable : `--${words}`;
  return refuse("USAGE", `${origin} must be ${expected}, not "${text}".`, { help: "Run `graphweld serve --help`." });
}

/** A flag beats its variable: `--log-level` beats `GRAPHWELD_LOG_LEVEL`. An empty variable counts as unset. */
export function readOverrides(flags: Flags, env: Environment): Outcome<Overrides> {
  const all = allOf(rules.map((rule) => read(rule, flags, env)));
  return all.ok ? succeed(Object.assign({}, ...all.value)) : all;
}
