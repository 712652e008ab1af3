import { type CryptoKey, createLocalJWKSet, errors } from "jose";
import { download } from "../../../artifact/download.js";
import { problem } from "../../../diagnostics/problem.js";
import { displayUrl } from "../../../diagnostics/source.js";
import { type JwtSettings, publicKeyAlgorithms } from "../../config/sections/auth.js";
import { type Log, logDiagnostic } from "../../telemetry/log.js";
import type { KeySet, KeySource } from "./keys.js";

const MAX_JWKS_BYTES = 1024 * 1024;
const RETRY_MS = 5000;

function parseKeySet(json: string): KeySet | undefined {
  let find: ReturnType<typeof createLocalJWKSet>;
  try {
    find = createLocalJWKSet(JSON.parse(json));
  } catch {
    return undefined;
  }
  return async (header) => {
    try {
      return [await find(header)];
    } catch (error) {
      const keys: CryptoKey[] = [];
      if (error instanceof errors.JWKSMultipleMatchingKeys) for await (const key of error) keys.push(key);
      return keys;
    }
  };
}

/**
 * The keys at a URL, fetched in the background. jose's own remote set would not do: once its copy is old it makes
 * requests wait for the issuer, and fails them while the issuer is down.
 */
export class RemoteKeys implements KeySource {
  readonly algorithms = publicKeyAlgorithms;
  current: KeySet | undefined;
  readonly #url: string;
  readonly #settings: JwtSettings;
  readonly #log: Log;
  readonly #stopping = new AbortController();
  #json: string | undefined;
  #fault: string | undefined;
  #fetching: Promise<void> | undefined;
  #timer: NodeJS.Timeout | undefined;
  #coolsAt = 0;

  constructor(url: string, settings: JwtSettings, log: Log) {
    this.#url = url;
    this.#settings = settings;
    this.#log = log;
    void this.#fetch();
  }

  async refresh(): Promise<void> {
    if (this.#fetching) return this.#fetching;
    if (performance.now() < this.#coolsAt) return;
    await this.#fetch();
    this.#coolsAt = performance.now() + this.#settings.jwks_cooldown;
  }

  stop(): void {
    this.#stopping.abort();
    clearTimeout(this.#timer);
  }

  #fetch(): Promise<void> {
    clearTimeout(this.#timer);
    this.#fetching = this.#load().then((fault) => {
      this.#fetching = undefined;
      if (this.#stopping.signal.aborted) return;
      if (fault !== this.#fault) this.#report(fault);
      this.#fault = fault;
      const pause = Math.min(this.#settings.jwks_refresh, fault ? RETRY_MS : Number.POSITIVE_INFINITY);
      this.#timer = setTimeout(() => this.#fetch(), pause).unref();
    });
    return this.#fetching;
  }

  /** Resolves to what went wrong, if anything did. */
  async #load(): Promise<string | undefined> {
    const subject = `The JWKS at ${displayUrl(this.#url)}`;
    const options = { timeout: this.#settings.jwks_timeout, maxBytes: MAX_JWKS_BYTES, signal: this.#stopping.signal };
    const { file } = await download(this.#url, subject, options);
    if (!file.ok) return file.diagnostics.map(({ message }) => message).join(" ");
    if (!file.value) return `${subject} could not be fetched: it answered 404 Not Found.`;
    if (file.value.text === this.#json) return undefined;
    const keys = parseKeySet(file.value.text);
    if (!keys) return `${subject} is not JSON with a list of "keys".`;
    this.current = keys;
    this.#json = file.value.text;
    return undefined;
  }

  #report(fault: string | undefined): void {
    if (fault === undefined) {
      this.#log.info({ url: displayUrl(this.#url) }, "The JWKS answers again.");
      return;
    }
    const consequence = this.current ? "The last good keys stay in use." : "Requests with a token get 503.";
    const help = "Check auth.jwt.jwks_url and its server. The gateway keeps trying.";
    logDiagnostic(this.#log, problem("JWKS_UNAVAILABLE", `${fault} ${consequence}`, { severity: "warning", help }));
  }
}
