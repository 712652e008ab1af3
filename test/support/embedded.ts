import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { onTestFinished } from "vitest";
import { Gateway } from "../../dist/index.js";
import { postGraphql } from "./gateway.js";

/** Serves a `Gateway` under Apollo Server until the test ends. Its context is the request's headers. */
export async function embed(options, serverOptions = {}) {
  const logged: string[] = [];
  const keep = (line) => void logged.push(line);
  const gateway = new Gateway({ logger: { warn: keep, error: keep }, ...options });
  const announced: string[] = [];
  gateway.onSchemaLoadOrUpdate(({ coreSupergraphSdl }) => announced.push(coreSupergraphSdl));
  const server = new ApolloServer({ gateway, includeStacktraceInErrorResponses: true, ...serverOptions });
  const context = async ({ req }) => req.headers;
  const { url } = await startStandaloneServer(server, { listen: { host: "127.0.0.1", port: 0 }, context });
  onTestFinished(() => server.stop());

  const post = (query: string, headers = {}, rest = {}) => postGraphql(url, { query, ...rest }, { headers });
  const query = async (...args: Parameters<typeof post>) => (await post(...args)).json();
  return { server, post, query, logged, announced };
}

/** A `supergraphSdl` hook that keeps the options that it was given. */
export function hookFor({ supergraphSdl }) {
  const hook = async (options) => {
    Object.assign(hook, options);
    return { supergraphSdl };
  };
  return hook;
}
