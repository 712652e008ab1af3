import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { breakingBranch, ciFile, ciYaml, installGraphweld, runInJob } from "../support/ci.js";
import { repositoryRoot } from "../support/cli.js";
import { scratchFolder } from "../support/folder.js";
import { sarifRun, workflowCommands } from "../support/formats.js";

const action = ciYaml("github/action.yml");
const workflow = ciYaml("github/pull-request.yml");
const [checkStep, commentStep] = action.runs.steps;
const BOT = "github-actions[bot]";

/** Runs a step as the runner does: its `env` is filled from `context` and the inputs' defaults. */
function runStep(step, cwd: string, context: Record<string, string>, env = {}) {
  const evaluate = (expression: string) => {
    const name = expression.replace(/^\$\{\{ (.*) \}\}$/, "$1");
    return context[name] ?? action.inputs[name.replace("inputs.", "")]?.default ?? "";
  };
  const own = Object.fromEntries(Object.entries(step.env).map(([name, value]) => [name, evaluate(value)]));
  const args = ["--noprofile", "--norc", "-eo", "pipefail", "-c", step.run];
  return runInJob("bash", args, cwd, { GITHUB_ACTION_PATH: ciFile("github"), ...env, ...own });
}

async function runCheck(cwd: string, context: Record<string, string>, env = {}) {
  const temp = scratchFolder({ output: "", summary: "" });
  const files = { RUNNER_TEMP: temp, GITHUB_OUTPUT: join(temp, "output"), GITHUB_STEP_SUMMARY: join(temp, "summary") };
  const { status, stdout, stderr } = await runStep(checkStep, cwd, context, { ...files, ...env });
  return {
    status,
    commands: workflowCommands(stdout + stderr),
    summary: readFileSync(files.GITHUB_STEP_SUMMARY, "utf8"),
    reports: /^reports=(.*)$/m.exec(readFileSync(files.GITHUB_OUTPUT, "utf8"))?.[1],
  };
}

/** The three routes of GitHub's API that the action uses, over a list of comments. */
async function startApi(comments, { canWrite = true } = {}) {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const route = `${request.method} ${pathname.replace("/repos/acme/shop/issues/", "")}`;
    const answer = (status: number, body = {}) => response.writeHead(status).end(JSON.stringify(body));
    if (request.headers.authorization !== "Bearer token") return answer(401);
    const [size, page] = [Number(searchParams.get("per_page")), Number(searchParams.get("page"))];
    if (route === "GET 7/comments") return answer(200, comments.slice((page - 1) * size, page * size));
    if (!canWrite) return answer(403);
    const { body } = await json(request);
    if (route === "POST 7/comments") return answer(201, comments.push({ id: 900, user: { login: BOT }, body }));
    const comment = comments.find(({ id }) => route === `PATCH comments/${id}`);
    return comment ? answer(200, Object.assign(comment, { body })) : answer(404);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const env = { GITHUB_API_URL: `http://127.0.0.1:${server.address().port}`, GITHUB_REPOSITORY: "acme/shop" };
  const context = { "inputs.token": "token", "github.event.pull_request.number": "7" };
  return (reports: string) =>
    runStep(commentStep, reports, { ...context, "steps.check.outputs.reports": reports }, env);
}

const MARKER = "<!-- graphweld check 1 -->";
const reportsWith = (verdict: string, changes: object[]) =>
  scratchFolder({ "report.md": `${MARKER}\n${verdict}`, "report.json": JSON.stringify({ diagnostics: [], changes }) });

it("gives annotations, the summary, SARIF and the comment from one run in a subfolder", async () => {
  const cwd = installGraphweld(join(breakingBranch().clone().cwd, "graph"));
  const { status, commands, summary, reports } = await runCheck(cwd, {}, { GITHUB_BASE_REF: "main" });

  expect(status).toBe(1);
  expect(commands).toMatchObject([{ name: "error", file: "graph/users.graphql", line: "2" }]);
  expect(summary).toContain("`Query.age` was removed.");
  expect(sarifRun(readFileSync(join(reports, "report.sarif"), "utf8")).results).toHaveLength(1);

  const comments = [];
  await (await startApi(comments))(reports);
  expect(comments.map(({ body }) => body)).toEqual([summary]);
});

it("takes the base of a merge group, and passes each line of its arguments as it stands", async () => {
  const { cwd, mergeBase } = breakingBranch();
  const { status, summary } = await runCheck(installGraphweld(cwd), {
    "github.event.merge_group.base_sha": mergeBase,
    "inputs.config": "graph/subgraphs.yaml",
    "inputs.args": "--approve\n\n--reason=not $(touch x) *\n",
  });
  expect(status).toBe(0);
  expect(summary).toContain("Approved: not `$(touch` x) `*`");
});

it("says what is missing when there is no installed copy, or no base", async () => {
  const failure = (text: string) => ({ status: 2, commands: [{ message: expect.stringContaining(text) }] });
  expect(await runCheck(scratchFolder(), {})).toMatchObject(failure("not installed"));
  expect(await runCheck(installGraphweld(scratchFolder()), {})).toMatchObject(failure("no base"));
});

it("updates its own comment, on whatever page, and not a copy by someone else", async () => {
  const comments = Array.from({ length: 120 }, (_, id) => ({ id, user: { login: "eve" }, body: MARKER }));
  const comment = await startApi(comments);
  await comment(reportsWith("failed", [{}]));
  await comment(reportsWith("passed", []));
  expect(comments.filter(({ body }) => body !== MARKER)).toMatchObject([{ id: 900, body: `${MARKER}\npassed` }]);
});

it("does not comment on a pull request that leaves the graph alone", async () => {
  const comments = [];
  expect(await (await startApi(comments))(reportsWith("passed", []))).toMatchObject({ status: 0, stdout: "" });
  expect(comments).toEqual([]);
});

it("only warns when the token may not write", async () => {
  const { status, stdout } = await (await startApi([], { canWrite: false }))(reportsWith("failed", [{}]));
  expect(status).toBe(0);
  expect(workflowCommands(stdout)).toMatchObject([{ name: "warning", message: expect.stringContaining("permission") }]);
});

it("puts no expression into a script, and downloads no Graphweld", () => {
  const scripts = [...action.runs.steps, ...workflow.jobs.check.steps].flatMap(({ run }) => run ?? []);
  expect(scripts).toHaveLength(3);
  expect(scripts.filter((script) => /\$\{\{|npx|npm exec/.test(script))).toEqual([]);
});

it("uses the action from where the package ships it", () => {
  const path = workflow.jobs.check.steps.at(-1).uses.replace("./node_modules/graphweld/", "");
  expect(existsSync(join(repositoryRoot, path, "action.yml"))).toBe(true);
  expect(JSON.parse(readFileSync(join(repositoryRoot, "package.json"), "utf8")).files).toContain(path.split("/")[0]);
});
