import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../../run-shell.js";

test("the scheduler's code reaches no thread, file or back end", async () => {
  const entryPoints = [join(ROOT, "src/engine/scheduler/scheduler.ts")];
  const { metafile } = await build({ entryPoints, bundle: true, write: false, metafile: true, platform: "node" });
  const reached = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
  expect(reached).toContainEqual(expect.stringContaining("job.ts"));
  expect(reached.filter((path) => /^node:|\/(local|executor|io|rdd)\//.test(path))).toEqual([]);
});
