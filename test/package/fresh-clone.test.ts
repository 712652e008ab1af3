import { expect, it } from "vitest";
import { scratchFolder } from "../support/folder.js";
import { startGroup } from "../support/process-group.js";
import { announcementIn, freeShopPorts, sendSuggestion } from "../support/shop.js";
import { freshClone, run, userEnv } from "./programs.js";

it("installs, builds and serves the shop with npm start alone, and stops on Ctrl-C", async () => {
  const cwd = await freshClone(scratchFolder());
  const npm = startGroup("npm", ["start"], { cwd, env: { ...userEnv, ...freeShopPorts, NODE_ENV: "production" } });

  const announcement = await npm.waitFor(announcementIn, 300_000);
  expect(await sendSuggestion(announcement)).toMatchObject({ data: { user: { name: "Ada" } } });

  npm.signalGroup("SIGINT");
  await npm.ended;
  await expect(sendSuggestion(announcement)).rejects.toThrow("fetch failed");
  expect(await run("git", ["status", "--porcelain"], cwd)).toBe("");
});
