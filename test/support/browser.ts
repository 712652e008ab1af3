import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeEach, expect, onTestFinished } from "vitest";

const binary = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
  .find(existsSync);

/** Resolves to 127.0.0.1 in the browser, as the name of a site that rebinds its DNS would. */
export const REBOUND_HOST = "rebound.test";

/** One Chromium for a file's tests. They are skipped without it, except under .ci/run. */
export function useBrowser() {
  let browser: Browser | undefined;
  beforeEach(async ({ skip }) => {
    if (!binary && process.env.REQUIRE_CHROMIUM) throw new Error("Chromium is not installed.");
    if (!binary) skip("Chromium is not installed");
    const rules = `MAP ${REBOUND_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost`;
    const args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", `--host-resolver-rules=${rules}`];
    browser ??= await chromium.launch({ executablePath: binary, args });
  });
  afterAll(() => browser?.close());

  /** A tab with storage of its own. The test fails if a script in it throws. */
  return async function open(url: string, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    context.setDefaultTimeout(20_000);
    const page = await context.newPage();
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Replaces the text of GraphiQL's editor and runs it, by keyboard. */
export async function runInEditor(page, query: string) {
  await page.locator(".graphiql-query-editor textarea").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(query);
  await page.keyboard.press("Control+Enter");
}

export async function openQueryDocs(page) {
  await page.getByRole("button", { name: "Show Documentation Explorer" }).click();
  const docs = page.getByRole("region", { name: "Documentation Explorer" });
  await docs.getByRole("link", { name: "Query", exact: true }).first().click();
  return docs;
}

/** Waits until the element's text has all of these in it. */
export async function expectText(locator, ...texts: string[]) {
  for (const text of texts) await expect.poll(() => locator.innerText()).toContain(text);
}
