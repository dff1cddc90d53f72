import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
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
const run = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe", timeout: 280_000 });
const npm = (cwd: string, ...args: string[]) => run(cwd, "npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");

/** A repository of the working tree as it is now, committed or not, with nothing built. */
beforeAll(() => {
  const files = run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && name !== "node_modules" && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(clone, file));
  }
  run(clone, "git", "init");
  run(clone, "git", "add", ".");
  const config = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  run(clone, "git", ...config.flatMap((setting) => ["-c", setting]), "commit", "--no-verify", "-m", "Snapshot");
});
afterAll(() => rmSync(folder, { recursive: true, force: true }));

function tarball() {
  npm(clone, "ci");
  npm(clone, "pack", "--pack-destination", folder);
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

  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "private": true, "type": "module" }');
    writeFileSync(join(project, "words.txt"), "to be or\nnot to be\n");
    npm(project, "install", source());
  });

  test("the command counts words", () => {
    const code = `sc.textFile("words.txt").flatMap((l: string) => l.split(" ")).map(w => [w, 1])
      .reduceByKey((a, b) => a + b).sortByKey().collect()`;
    expect(run(project, join(project, "node_modules/.bin/spark-shell-ts"), "-e", code)).toBe(
      "res0: Array[(String, Int)] = Array((be,2), (not,1), (or,1), (to,2))\n",
    );
  });

  test("the README's program counts words, and exits without sc.stop()", () => {
    const [, program] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "README.md"), "utf8"))!;
    expect(program).not.toContain("stop()");
    writeFileSync(join(project, "count.js"), program);
    const pairs = run(project, process.execPath, "count.js")
      .replace(/[\s']/g, "")
      .match(/\w+,\d/g);
    expect(pairs?.sort()).toEqual(["be,2", "not,1", "or,1", "to,2"]);
  });

  test("the package has its types", () => {
    const installed = join(project, "node_modules/spark-shell-ts");
    const { types } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    expect(readFileSync(join(installed, types), "utf8")).toContain("SparkContext");
  });
});

test("the lock file names no registry", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
