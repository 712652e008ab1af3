import { expect, it, onTestFinished } from "vitest";
import { composeProject } from "../../../src/compose/compose.js";
import { Composer } from "../../../src/compose/worker/composer.js";
import { projectOf } from "../../support/graph.js";

const thread = new URL("../../../dist/compose/worker/compose-thread.js", import.meta.url);

it("tells errors early, drops outdated work, and then gives what a full composition does", async () => {
  const composer = new Composer({ thread });
  onTestFinished(() => composer.stop());
  const a = `type Query { a: Int }\n${"# padding\n".repeat(10_000)}`;
  const heard = [];
  const onErrors = (errors) => heard.push(errors);

  const broken = await composer.compose(projectOf({ a, b: "type {" }), { onErrors });
  expect(heard).toEqual([broken.diagnostics]);

  const save = new AbortController();
  const dropped = composer.compose(projectOf({ a, b: "type Query { old: Int }" }), {
    outdated: save.signal,
    onPhase: () => save.abort(),
  });
  const newest = projectOf({ a, b: "type Query { new: Int }" });
  const composed = composer.compose(newest);
  await expect(dropped).rejects.toThrow(/outdated|aborted/);
  expect(await composed).toEqual(composeProject(newest));
});
