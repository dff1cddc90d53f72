import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { folderWith, ROOT, runShell } from "../../run-shell.js";
import { run } from "../servers/install.js";
import { serverFolder } from "../servers/process.js";

const jar = join(serverFolder(), "acme.jar");

beforeAll(async () => {
  const classes = serverFolder();
  const source = join(ROOT, "test/services/cluster/Acme.java");
  await run("javac", ["-cp", join(process.env.SPARK_HOME!, "jars/*"), "-proc:none", "-d", classes, source]);
  await run("jar", ["cf", jar, "-C", classes, "."]);
});

test("formats and a file system that come with --jars are read, in both languages", () => {
  const cwd = folderWith({
    "readings.txt": "Oslo=-3.5\nLima=19\nOslo=1.5\n北京=7\n",
    "bad.txt": "Oslo=cold\n",
    "hadoop.md": readFileSync(join(ROOT, "test/services/cluster/hadoop.md")),
  });
  const flags = ["--jars", jar, "--conf", "spark.hadoop.fs.acme.impl=com.acme.Acme$Files"];
  const { stdout, stderr } = runShell(["check", ...flags, "hadoop.md"], { cwd });
  expect(stdout + stderr).toMatch(/^.*as written\n$/);
});
