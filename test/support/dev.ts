import { expect } from "vitest";
import { startGraphweld } from "./cli.js";

/** Runs `graphweld dev` on a free port until the test ends, and reads its events in order. */
export async function startDev(cwd: string, args: string[] = [], env = {}) {
  const running = startGraphweld(["dev", "--port", "0", "--format", "json", ...args], { cwd, env });
  const events = () =>
    running.output.stdout
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  const taken = new Set<number>();

  /** The first event of this kind that no earlier call has taken. */
  async function next(kind: string) {
    const find = () => events().findIndex(({ event }, index) => event === kind && !taken.has(index));
    await expect.poll(() => find() >= 0 || running.output).toBe(true);
    const index = find();
    taken.add(index);
    return events()[index];
  }

  const { url } = await next("listening");
  const post = (query: string, variables?: object) =>
    fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify({ query, variables }),
    });
  const query = async (text: string, variables?: object) => (await post(text, variables)).json();
  const states = () =>
    Object.fromEntries(
      events()
        .findLast(({ event }) => event === "subgraphs")
        ?.subgraphs.map(({ name, state }) => [name, state]) ?? [],
    );
  return { ...running, url, events, next, post, query, states };
}
