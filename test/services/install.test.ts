import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../run-shell.js";

const folder = mkdtempSync(join(tmpdir(), "rdd-install-"));
const clone = join(folder, "clone");

// Left in, what `npm run` and git hooks export would point the inner commands back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|GIT_(DIR|INDEX|WORK))/.test(name),
  ),
);
const run = async (cwd: string, command: string, ...args: string[]) =>
  (await promisify(execFile)(command, args, { cwd, env, timeout: 280_000 })).stdout;
const npm = (cwd: string, ...args: string[]) => run(cwd, "npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");

/** A repository of the working tree as it is now, committed or not, with nothing built. */
beforeAll(async () => {
  const files = (await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard")).split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(clone, file));
  }
  await run(clone, "git", "init");
  await run(clone, "git", "add", ".");
  const config = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  await run(clone, "git", ...config.flatMap((setting) => ["-c", setting]), "commit", "--no-verify", "-m", "Snapshot");
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function tarball() {
  await npm(clone, "ci");
  await npm(clone, "pack", "--pack-destination", folder);
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(".tgz"))!,
  );
}

describe.each([
  ["tarball", tarball],
  ["git URL", () => `git+${pathToFileURL(clone)}`],
])("installed from a %s", (name, source) => {
  const project = join(folder, name);

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    writeFileSync(join(project, "words.txt"), "to be or\nnot to be\n");
    await npm(project, "install", await source());
  });

  test("the command counts words", async () => {
    const code = `sc.textFile("words.txt").flatMap((l: string) => l.split(" ")).map(w => [w, 1])
      .reduceByKey((a, b) => a + b).sortByKey().collect()`;
    expect(await run(project, join(project, "node_modules/.bin/spark-shell-ts"), "-e", code)).toBe(
      "res0: Array[(String, Int)] = Array((be,2), (not,1), (or,1), (to,2))\n",
    );
  });

  test("the README's program counts words, and exits without sc.stop()", async () => {
    const [, program] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "README.md"), "utf8"))!;
    expect(program).not.toContain("stop()");
    writeFileSync(join(project, "count.js"), program);
    const pairs = (await run(project, process.execPath, "count.js")).replace(/[\s']/g, "").match(/\w+,\d/g);
    expect(pairs?.sort()).toEqual(["be,2", "not,1", "or,1", "to,2"]);
  });

  test("it is under 100 MB with all that it needs", async () => {
    expect(parseInt(await run(project, "du", "-sm", "node_modules"))).toBeLessThan(100);
  });

  test("its types need nothing that was not installed", async () => {
    writeFileSync(join(project, "use.ts"), 'export { SparkContext } from "spark-shell-ts";');
    const flags = "--noEmit --strict --module nodenext --target es2022 --types node --typeRoots".split(" ");
    const tsc = join(ROOT, "node_modules/.bin/tsc");
    expect(await run(project, tsc, ...flags, join(ROOT, "node_modules/@types"), "use.ts")).toBe("");
  });
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
