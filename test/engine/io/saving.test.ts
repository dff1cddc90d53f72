import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { range, StorageLevel, TaskContext } from "../../../src/index.js";
import { localTest } from "../../back-end.js";
import { BIN, folderWith, runShell } from "../../run-shell.js";
import { newContext, scratchFiles, sharedContext, startNode, until, upTo } from "../harness.js";

const sc = sharedContext("local[2,2]");

describe("a save", () => {
  test("is not under its name until it is whole, and then has _SUCCESS", () => {
    const folder = folderWith();
    const out = join(folder, "out");
    const sightings = sc.parallelize(range(0, 3), 3).map(() => existsSync(out));
    sightings.saveAsTextFile(out);
    expect(readdirSync(folder)).toEqual(["out"]);
    expect(readdirSync(out)).toEqual(["_SUCCESS", "part-00000", "part-00001", "part-00002"]);
    expect(sc.textFile(out).collect()).toEqual(["false", "false", "false"]);
  });

  test("keeps nothing of an attempt that failed", () => {
    const out = join(folderWith(), "out");
    const flaky = sc.parallelize(range(0, 50_000), 1).map((n) => {
      if (n === 40_000 && TaskContext.get().attemptNumber() === 0) throw new Error("once");
      return n;
    });
    flaky.saveAsTextFile(out);
    expect(readdirSync(out)).toEqual(["_SUCCESS", "part-00000"]);
    expect(readFileSync(join(out, "part-00000"), "utf8")).toBe(`${upTo(50_000).join("\n")}\n`);
  });

  test("that fails leaves nothing", () => {
    const folder = folderWith();
    const broken = sc.parallelize(range(0, 40), 40).map((n) => (n === 20 ? JSON.parse("{") : n));
    expect(() => broken.saveAsObjectFile(join(folder, "out"))).toThrow(/JSON/);
    expect(readdirSync(folder)).toEqual([]);
  });

  test("touches nothing that is there", () => {
    const folder = folderWith({ "out/part-00000": "mine", file: "mine" });
    for (const name of ["out", "file"]) {
      const target = join(folder, name);
      expect(() => sc.parallelize([1]).saveAsTextFile(target)).toThrow(`file:${target} already exists`);
    }
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual(["file", "out", "out/part-00000"]);
    expect(readFileSync(join(folder, "out/part-00000"), "utf8")).toBe("mine");
  });
});

localTest("a killed save leaves no part file, and the next start clears it away, with the scratch folder", async () => {
  const [folder, local] = [folderWith(), folderWith()];
  const flags = ["--master", "local[1]", "--conf", `spark.local.dir=${local}`];
  const code = `import { writeFileSync } from "node:fs";
    const hang = () => { writeFileSync("hanging", ""); while (true); };
    sc.parallelize([1, 2], 2).map(n => n === 2 ? hang() : n).saveAsTextFile("out")`;
  const shell = startNode(folder, BIN, ...flags, "-e", code);
  await until(() => existsSync(join(folder, "hanging")));

  runShell([...flags, "-e", "sc.parallelize([1]).count()"]);
  expect(readdirSync(local), "a running shell's folder stays").toHaveLength(1);

  shell.kill("SIGKILL");
  await once(shell, "exit");
  const left = readdirSync(folder, { recursive: true, encoding: "utf8" });
  expect(left.filter((path) => path.endsWith(".incomplete"))).toHaveLength(2);
  expect(left.filter((path) => /^out|part-|_SUCCESS/.test(path))).toEqual([]);

  runShell([...flags, "-e", "sc.parallelize([1]).count()"]);
  expect([readdirSync(folder), readdirSync(local)]).toEqual([["hanging"], []]);
});

localTest("a full disk is a clear error, and the shell lives on", () => {
  const [cwd, local] = [folderWith(), folderWith()];
  const input = `const large = sc.parallelize(range(0, 100), 1).map(n => "x".repeat(10000))
    large.saveAsTextFile("out")
    large.repartition(2).count()
    large.count()`;
  const flags = ["--keep-going", "--executor-memory", "64k", "--conf", `spark.local.dir=${local}`];
  const limited = ["-c", 'ulimit -f 100 && exec "$@"', "sh", process.execPath, BIN, ...flags];
  const { stdout, stderr } = spawnSync("sh", limited, { cwd, input, encoding: "utf8" });
  expect(stderr).toContain(`File too large: could not write to ${join(cwd, "out")}`);
  expect(stderr).toContain(`File too large: could not write to the scratch folder in ${local} (spark.local.dir)`);
  expect(stdout).toContain("Long = 100");
  expect([readdirSync(cwd), readdirSync(local)]).toEqual([[], []]);
});

localTest("scratch files are private, and go when the context stops", () => {
  const local = folderWith();
  const own = newContext("local", { "spark.local.dir": local });
  own.parallelize([1]).persist(StorageLevel.DISK_ONLY).count();
  const modes = [own.driver.scratch, ...scratchFiles(own)].map((path) => statSync(path).mode & 0o777);
  expect(modes).toEqual([0o700, 0o600]);
  own.stop();
  expect(readdirSync(local)).toEqual([]);
});
