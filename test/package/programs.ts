import { execFile } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { repositoryRoot } from "../support/cli.js";

/** A user's shell: without what npm and vitest add for the script that runs these tests. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|NODE_ENV$)/.test(name)),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
};

/** Runs a program that must succeed, and returns its stdout. */
export async function run(program: string, args: string[], cwd: string) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env: userEnv })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Makes `folder` a git repository of the working tree as it stands, with nothing installed or built. */
export async function freshClone(folder: string) {
  const listed = await run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], repositoryRoot);
  for (const file of listed.split("\0").filter((file) => file && existsSync(join(repositoryRoot, file)))) {
    cpSync(join(repositoryRoot, file), join(folder, file));
  }
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"];
  await run("git", ["init", "--quiet"], folder);
  await run("git", ["add", "--all"], folder);
  await run("git", [...settings.flatMap((setting) => ["-c", setting]), "commit", "--quiet", "-m", "Snapshot"], folder);
  return folder;
}

/** A user's server, in TypeScript. It ends only if stopping leaves no thread or socket. */
export const embeddingServer = `
import { ApolloServer } from "@apollo/server";
import { IntrospectAndCompose, RemoteGraphQLDataSource } from "@apollo/gateway";
import { artifactManager, Gateway, type GatewayOptions } from "graphweld";

class WithUser extends RemoteGraphQLDataSource<{ user: string }> {}

export const others: GatewayOptions[] = [
  { supergraphSdl: "", buildService: ({ url }) => new WithUser({ url }), logger: console },
  { supergraphSdl: new IntrospectAndCompose({ subgraphs: [] }), overrideLabels: ({ context }) => ({ a: !!context.a }) },
  { supergraphSdl: async ({ update }) => ({ supergraphSdl: "", cleanup: async () => update("") }) },
  // @ts-expect-error A data source has a process method.
  { supergraphSdl: "", buildService: () => ({}) },
];

const gateway = new Gateway({ supergraphSdl: artifactManager({ artifact: "supergraph.json" }) });
const server = new ApolloServer({ gateway });
await server.start();
const { body } = await server.executeOperation({ query: "{ order(id: 2) { buyer { name } } }" });
console.log(JSON.stringify(body.kind === "single" && body.singleResult));
await server.stop();
`;
