import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Document, isSeq, parseDocument } from "yaml";
import { type Outcome, succeed } from "../diagnostics/diagnostic.js";
import { problem, refuse } from "../diagnostics/problem.js";
import { dottedPathFrom, type NewFile, pathFrom } from "./draft.js";
import type { Installation } from "./installation.js";
import { shellWord } from "./shell-word.js";

export type CiService = "github" | "gitlab";

/** Paths start at the top of the repository, where a job runs. */
interface Job {
  readonly install: string;
  readonly project: string;
  readonly action: string;
  readonly program: string;
  readonly config: string;
}

const PROGRAM = "node_modules/.bin/graphweld";

function fitGithub(workflow: Document, { install, project, action, program, config }: Job): void {
  const steps = workflow.getIn(["jobs", "check", "steps"]);
  if (!isSeq(steps)) throw new Error("The workflow in ci/github has no steps.");
  const stepWith = (text: string) => steps.items.findIndex((step) => String(step).includes(text));
  const [setUp, installing, checking] = ["actions/setup-node", "npm ci", "graphweld/ci/github"].map(stepWith);
  // Its cache would call the package manager before that is installed.
  if (install !== "npm ci") steps.setIn([setUp, "with", "package-manager-cache"], false);
  steps.setIn([installing, "run"], install);
  if (project !== "") steps.setIn([installing, "working-directory"], project);
  steps.setIn([checking, "uses"], action);
  if (config !== "subgraphs.yaml") steps.setIn([checking, "with", "config"], config);
  if (program !== PROGRAM) steps.setIn([checking, "with", "graphweld"], program);
}

function fitGitlab(pipeline: Document, { install, project, program, config }: Job): void {
  const installing = project === "" ? install : `(cd ${shellWord(`./${project}`)} && ${install})`;
  pipeline.setIn(["graphweld-check", "before_script", 0], installing);
  const script = ["graphweld-check", "script", 0];
  const check = String(pipeline.getIn(script)).replace(PROGRAM, () => shellWord(program));
  pipeline.setIn(script, config === "subgraphs.yaml" ? check : `${check} ${shellWord(`--config=${config}`)}`);
}

const services = {
  github: { template: "github/pull-request.yml", target: ".github/workflows/graphweld.yml", fit: fitGithub },
  gitlab: { template: "gitlab/job.yml", target: ".gitlab-ci.yml", fit: fitGitlab },
};

/** The pipeline from `ci/`, fitted to the project's package manager and to where the config and Graphweld lie. */
export function workflowFor(service: CiService, config: string, installation: Installation): Outcome<NewFile> {
  const { root, home, project, command, isDeclared } = installation;
  const job = {
    install: command,
    project: pathFrom(root, project),
    action: dottedPathFrom(root, join(home, "node_modules/graphweld/ci/github")),
    program: pathFrom(root, join(home, PROGRAM)),
    config: pathFrom(root, config),
  };
  if (/\$(\{\{|\[\[)|\p{Cc}/u.test(job.config)) {
    const help = "Rename the folder or the file, or leave out --ci.";
    return refuse("USAGE", `A pipeline cannot name ${job.config}, which it would not read as plain text.`, { help });
  }
  const { template, target, fit } = services[service];
  const text = readFileSync(new URL(`../../ci/${template}`, import.meta.url), "utf8");
  const document = parseDocument(text.replace(/^# Copy .*\r?\n/, ""));
  fit(document, job);
  const undeclared = problem(
    "INIT_NEEDS_EDIT",
    "The pipeline runs the project's Graphweld, but no package.json lists it.",
    {
      severity: "warning",
      help: `Add Graphweld to the devDependencies in ${pathFrom(root, join(project, "package.json"))}, and commit the lock file.`,
    },
  );
  const file = { path: join(root, target), text: document.toString({ lineWidth: 120 }), within: root };
  return succeed(file, isDeclared ? [] : [undeclared]);
}
