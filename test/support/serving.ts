import { startGroup } from "./process-group.js";

/** Runs `serve` from any installation of the command on a free port, and returns a function that queries it. */
export async function serveWith(command: string, args: string[], options) {
  const gateway = startGroup(process.execPath, [command, "serve", "--port", "0", ...args], options);
  const origin = await gateway.waitFor((output) => output.match(/http:\/\/127\.0\.0\.1:\d+/)?.[0]);
  await gateway.waitFor(async () => (await fetch(`${origin}/health/ready`)).ok);
  return async (query: string, variables = {}, headers = {}) => {
    const response = await fetch(`${origin}/graphql`, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify({ query, variables }),
    });
    return response.json();
  };
}
