import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { graphOf } from "../../../src/shell/commands/dag/graph.js";
import { layOut, type Box } from "../../../src/shell/commands/dag/layout.js";
import { sharedContext } from "../../engine/harness.js";
import { folderWith, ROOT, runShell } from "../../run-shell.js";
import { expectTranscript } from "../transcript.js";

const sc = sharedContext();
const pairs = (slices: number) => sc.parallelize<[number, number]>([[1, 1]], slices);

function draw(setup: string, expression: string, files: Record<string, string> = {}) {
  const cwd = folderWith(files);
  const names = ["a.svg", "a.dot", "a.mmd"];
  const input = [setup, ...names.map((name) => `:dag ${expression} ${name}`)].join("\n");
  expect(runShell([], { input, cwd }).stderr).toBe("");
  const [svg, dot, mmd] = names.map((name) => readFileSync(join(cwd, name), "utf8"));
  return { svg, dot, mmd };
}

// After a change to the drawing, `npx vitest run -u dag` draws it again.
test("the picture in the docs is what :dag draws", async () => {
  const setup = `const words = sc.textFile("LICENSE", 3).flatMap(line => line.split(" ")).cache(); words.count()
    const counts = words.map(word => [word, 1]).reduceByKey((a, b) => a + b, 2)`;
  const { svg } = draw(setup, "counts", { LICENSE: readFileSync(join(ROOT, "LICENSE"), "utf8") });
  await expect(svg).toMatchFileSnapshot(join(ROOT, "docs/word-count.svg"));
});

test("a name stays text in each format", () => {
  const name = String.raw`<script>"]&\N` + "`$$*\x1b";
  const { svg, dot, mmd } = draw(
    "",
    `sc.parallelize([1], 1).setName(${JSON.stringify(name)}).keyBy(n => n).groupByKey()`,
  );
  expect(svg).toContain(">&#60;script&#62;&#34;]&#38;\\N`$$*\\x1b</text>");
  expect(dot).toContain("<br/>&#60;script&#62;&#34;]&#38;\\\\N`$$*\\\\x1b</td>");
  expect(mmd).toContain("<br>#60;script#62;#34;]#38;#92;N#96;#36;#36;#42;#92;x1b<br>");
  expect(dot).toContain("stage0_rdd1:p0:e -> stage1_rdd2:p0:w [");
  expect(mmd).toContain("stage0_rdd0 --> stage0_rdd1\n  stage0_rdd1 ==>|shuffle 0| stage1_rdd2\n");
});

test("links each partition to those that it reads", () => {
  const { edges } = graphOf(pairs(2).union(pairs(1)).coalesce(2).groupByKey(2));
  expect(edges.map(({ links, shuffleId }) => [links.join(" "), shuffleId !== undefined])).toEqual([
    ["0,0 1,1", false],
    ["0,2", false],
    ["0,0 1,1 2,1", false],
    ["0,0 0,1 1,0 1,1", true],
  ]);
});

test("keeps the end of a huge lineage, and says what it leaves out", () => {
  let rdd = pairs(1_000_000);
  for (let i = 0; i < 2000; i++) rdd = rdd.map((pair) => pair).reduceByKey(Math.max);
  for (let i = 0; i < 5; i++) rdd = rdd.filter(Boolean);
  const { stages, stubs } = graphOf(rdd);
  expect([stages.length, stubs[0].lines]).toEqual([12, ["1,989 earlier stages"]]);
  expect(stages[0].nodes[0].slots.map(({ label }) => label).slice(-2)).toEqual(["6", "999,993 more"]);
});

test("no box overlaps another", () => {
  const overlap = (a: Box, b: Box) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const links = pairs(3).groupByKey();
  let ranks = links.mapValues(() => 1);
  for (let i = 0; i < 3; i++)
    ranks = links
      .join(ranks)
      .map(([key]) => [key, 1] as [number, number])
      .reduceByKey(Math.max);
  const fan = pairs(1).cogroup(pairs(9).distinct(), sc.emptyRDD<[number, number]>(), pairs(2).union(pairs(5)));
  for (const rdd of [ranks, fan, ranks.cartesian(fan), sc.emptyRDD()]) {
    const { stages, nodes } = layOut(graphOf(rdd));
    for (const boxes of [stages, [...nodes.values()]])
      expect(boxes.filter((a) => boxes.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  }
});

test("replaces its own pictures, and no other file", () => {
  const cwd = folderWith({ "mine.svg": "<svg/>" });
  expectTranscript(
    `
ts> :dag sc.range(2) "my picture.svg"
Drew 1 stage in my picture.svg

ts> :dag (1 to 2).map(_ => sc.range(0, 2)).head.distinct 'my picture.svg'
Drew 2 stages in my picture.svg

ts> :dag sc.range(2) mine.svg
mine.svg exists and was not drawn by :dag, so it is left as it is

ts> :dag sc.range(2) absent/a.dot
Cannot write absent/a.dot: its folder does not exist

ts> :dag sc.range(2) a.png
Usage: :dag EXPR FILE, where FILE ends in .svg, .dot or .mmd

ts> :dag sc.range(2)
Usage: :dag EXPR FILE, where FILE ends in .svg, .dot or .mmd
`,
    { cwd },
  );
  expect(readFileSync(join(cwd, "mine.svg"), "utf8")).toBe("<svg/>");
});
