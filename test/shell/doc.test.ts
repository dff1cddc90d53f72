import { expect, test } from "vitest";
import { entriesFor, membersOf, needsServer, OWNERS } from "../../src/shell/manual/index.js";
import { matches } from "../../src/shell/transcript/matching.js";
import { folderWith, runShell } from "../run-shell.js";

test.each(OWNERS)("every member of %s has one entry", (owner) => {
  expect(
    entriesFor(owner)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(membersOf(owner).sort());
});

const LAST_JOB = "Math.max(-1, ...sc.statusTracker.getJobs().map(job => job.id))";
const HAS_SHUFFLED = "sc.statusTracker.getJobs().some(job => job.id > lastJob && job.stages.length > 1)";
/** Their examples shuffle for another reason, or leave nothing to ask. */
const NOT_TOLD_BY_EXAMPLE = ["cleanShuffleDependencies", "stop"];

test.each(["ts", "scala"] as const)(
  "each example that :doc prints in %s gives its result, and shuffles only if it says so",
  (language) => {
    // The last one stops the context.
    const entries = OWNERS.flatMap((owner) => entriesFor(owner).map((entry) => ({ owner, ...entry })))
      .filter((entry) => entry.example[language].length > 0 && !needsServer(entry))
      .sort((a, b) => Number(a.name === "stop") - Number(b.name === "stop"));
    const asked = entries.map(({ owner, name }) => `:doc ${owner}.${name}`).join("\n");
    const pages = runShell(["--json", "--lang", language], { input: asked }).stdout.trimEnd().split("\n");
    const examples = pages.map((line) => {
      const page: string = JSON.parse(line).output;
      const lines = page.match(/(?<=^ {2}).*/gm)!;
      return { code: lines.slice(0, -1), result: lines.at(-1)!.slice(3), shuffles: /Shuffles(?! only)/.test(page) };
    });

    const watches = (name: string) => language === "ts" && !NOT_TOLD_BY_EXAMPLE.includes(name);
    const inputs = examples.map(({ code }, i) =>
      watches(entries[i].name) ? [`const lastJob = ${LAST_JOB}`, ...code, HAS_SHUFFLED] : code,
    );
    const { status, stdout } = runShell(["--echo", "--lang", language], {
      input: inputs.flat().join("\n"),
      cwd: folderWith(),
    });
    expect(status, stdout.slice(-500)).toBe(0);
    const values = stdout
      .split(/^(?:ts|scala)> .*\n/m)
      .slice(1)
      .map((output) => output.trim().replace(/^res\d+: .*? =\s/, ""));
    examples.forEach(({ result, shuffles }, i) => {
      const { name } = entries[i];
      const own = values.splice(0, inputs[i].length);
      if (watches(name)) expect(own.pop(), `whether ${name} shuffles`).toBe(String(shuffles));
      expect(matches([result], [own.at(-1)!.replaceAll("\n", " ")]), `${name} gave ${own.at(-1)}`).toBe(true);
    });
  },
);
