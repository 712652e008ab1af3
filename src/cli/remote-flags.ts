import { Option } from "commander";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { refuse } from "../diagnostics/problem.js";
import { millisecondsOf } from "./duration-flag.js";
import { repeatable } from "./repeatable.js";

export type RemoteFlags = { readonly header?: readonly string[]; readonly timeout?: string };

export interface RemoteSettings {
  readonly headers: Readonly<Record<string, string>>;
  readonly timeout: number;
}

/** The values are checked later, because commander quotes one that its parser refuses. */
export function headerOption(receiver: string): Option {
  return new Option("-H, --header <header>", `"Name: value" to send to ${receiver} (repeatable)`).argParser(repeatable);
}

export function timeoutOption(): Option {
  return new Option("--timeout <duration>", "the time that a server has for each answer (default: 10s)");
}

export async function readRemoteFlags({ header = [], timeout = "10s" }: RemoteFlags): Promise<Outcome<RemoteSettings>> {
  const { requestHeaders } = await import("../config/headers.js");
  const headers = new Map<string, string>();
  for (const [index, line] of header.entries()) {
    const [, name = "", value = ""] = /^([^:]*):(.*)$/s.exec(line) ?? [];
    const [issue] = requestHeaders.safeParse({ [name]: value }).error?.issues ?? [];
    if (issue) {
      const fault = issue.code === "invalid_key" ? issue.issues[0]?.message : issue.message;
      const message = `Header number ${index + 1} ${name === "" ? "lacks a name or a colon" : fault}.`;
      return refuse("USAGE", message, { help: 'Write -H "Name: value", in quotes.' });
    }
    const key = name.toLowerCase();
    const earlier = headers.get(key);
    headers.set(key, [...(earlier ? [earlier] : []), value.trim()].join(key === "cookie" ? "; " : ", "));
  }
  const milliseconds = await millisecondsOf("--timeout", timeout);
  return milliseconds.ok
    ? succeed({ headers: Object.fromEntries(headers), timeout: milliseconds.value })
    : milliseconds;
}
