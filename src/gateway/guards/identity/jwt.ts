import type { IncomingHttpHeaders } from "node:http";
import { type Outcome, succeed } from "../../../diagnostics/diagnostic.js";
import { refuse } from "../../../diagnostics/problem.js";
import { listOf } from "../../../diagnostics/wording.js";
import { type ConfigFile, placeOf } from "../../config/config-file.js";
import type { JwtSettings } from "../../config/sections/auth.js";
import type { JsonObject } from "../../json.js";
import type { OpenFeature, Soon } from "../../pipeline/feature.js";
import type { RequestContext } from "../../request-context.js";
import { Rejection } from "../../server/rejection.js";
import type { Log } from "../../telemetry/log.js";
import { publicKey, secretKey } from "./fixed-key.js";
import { RemoteKeys } from "./jwks.js";
import type { KeySource } from "./keys.js";
import { badToken, TokenVerifier } from "./token-verifier.js";

const wrongScheme = badToken("The authorization header must be Bearer, a space and the token.");

function cookieIn({ cookie = "" }: IncomingHttpHeaders, name: string): string | undefined {
  const pair = cookie.split(";").find((each) => each.trimStart().startsWith(`${name}=`));
  const value = pair?.trim().slice(name.length + 1);
  return value?.replace(/^"(.*)"$/, "$1") || undefined;
}

function tokenIn(headers: IncomingHttpHeaders, header: string, cookie?: string): string | Rejection | undefined {
  const value = String(headers[header] ?? "");
  if (value === "") return cookie === undefined ? undefined : cookieIn(headers, cookie);
  if (/^bearer /i.test(value)) return value.slice("bearer ".length).trim();
  // Subgraphs are sent `authorization`, and may take whatever it holds for checked.
  return header === "authorization" ? wrongScheme : value;
}

function settle(context: RequestContext, result: JsonObject | Rejection): Rejection | undefined {
  if (result instanceof Rejection) return result;
  context.claims = result;
  return undefined;
}

/** Gives a context the claims of the token in its headers, or refuses it. It needs nothing else of the request. */
function tokenCheck(keys: KeySource, settings: JwtSettings) {
  const verifier = new TokenVerifier(keys, settings);
  const header = settings.header.toLowerCase();
  return (context: RequestContext): Soon<Rejection | undefined> => {
    const token = tokenIn(context.headers, header, settings.cookie);
    if (typeof token !== "string") return token;
    const result = verifier.verify(token);
    return result instanceof Promise ? result.then((late) => settle(context, late)) : settle(context, result);
  };
}

function openKeys(settings: JwtSettings, file: ConfigFile, log: Log): Soon<Outcome<KeySource>> {
  if (settings.jwks_url !== undefined) return succeed(new RemoteKeys(settings.jwks_url, settings, log));
  return settings.secret === undefined ? publicKey(settings.public_key ?? "", file) : secretKey(settings.secret, file);
}

export const openJwt: OpenFeature = async (file, log) => {
  const settings = file.config.auth.jwt;
  if (!settings) return succeed({});
  const opened = await openKeys(settings, file, log);
  if (!opened.ok) return opened;

  const keys = opened.value;
  const unfit = settings.algorithms?.filter((algorithm) => !keys.algorithms.includes(algorithm)) ?? [];
  if (unfit.length > 0) {
    keys.stop?.();
    return refuse(
      "JWT_KEY_INVALID",
      `auth.jwt.algorithms has ${listOf(unfit)}, which this kind of key cannot verify.`,
      {
        locations: placeOf(file, ["auth", "jwt", "algorithms"]),
        help: `Choose from ${listOf(keys.algorithms)}, or leave algorithms out.`,
      },
    );
  }
  const tokens = { header: settings.header.toLowerCase(), check: tokenCheck(keys, settings) };
  return succeed({ identifies: true, admit: tokens.check, tokens, stop: () => keys.stop?.() }, opened.diagnostics);
};
