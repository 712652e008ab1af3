// Posts the report in a folder as a comment on a pull request, or updates the comment that has the same marker.
import { readFileSync } from "node:fs";
import { join } from "node:path";

const { GITHUB_API_URL, GITHUB_REPOSITORY, GITHUB_TOKEN, PULL_REQUEST, COMMENT_AUTHOR } = process.env;
const PAGE_SIZE = 100;

async function request(method, path, payload) {
  const response = await fetch(`${GITHUB_API_URL}/repos/${GITHUB_REPOSITORY}/issues/${path}`, {
    method,
    headers: {
      accept: "application/vnd.github+json",
      authorization: `Bearer ${GITHUB_TOKEN}`,
      "content-type": "application/json",
    },
    body: payload && JSON.stringify(payload),
    signal: AbortSignal.timeout(30_000),
  });
  if (response.ok) return response.json();
  const help = response.status === 403 ? " The token needs write permission for pull-requests." : "";
  throw new Error(`GitHub answered ${response.status}.${help}`);
}

/** Anyone can write the marker into a comment, so the author must match too. */
async function findComment(marker) {
  for (let page = 1; ; page++) {
    const comments = await request("GET", `${PULL_REQUEST}/comments?per_page=${PAGE_SIZE}&page=${page}`);
    const found = comments.find(({ user, body }) => user?.login === COMMENT_AUTHOR && body?.startsWith(marker));
    if (found || comments.length < PAGE_SIZE) return found;
  }
}

async function comment(folder) {
  const body = readFileSync(join(folder, "report.md"), "utf8");
  const { diagnostics, changes = [] } = JSON.parse(readFileSync(join(folder, "report.json"), "utf8"));
  const earlier = await findComment(body.split("\n", 1)[0]);
  if (earlier) await request("PATCH", `comments/${earlier.id}`, { body });
  // Most pull requests leave the graph alone, and need no comment that says so.
  else if (changes.length > 0 || diagnostics.some(({ severity }) => severity === "error")) {
    await request("POST", `${PULL_REQUEST}/comments`, { body });
  }
}

// The verdict is the check's. A comment that cannot be posted does not change it.
await comment(process.argv[2]).catch(({ message }) => {
  console.log(`::warning::The comment was not posted. ${message.replace(/[%\r\n]/g, encodeURIComponent)}`);
});
