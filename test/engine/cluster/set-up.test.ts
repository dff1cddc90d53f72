import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runShell } from "../../run-shell.js";

const CLUSTER = ["--master", "spark://127.0.0.1:1"];
const sparkHome = (release: string) => folderWith({ "bin/spark-submit": "", [`jars/spark-core_${release}.jar`]: "" });

test.each([
  ["no Spark", () => ({}), /set SPARK_HOME to Spark 3.5 or 4, or put spark-submit on the PATH/],
  ["another folder", () => ({ SPARK_HOME: folderWith() }), /There is no Spark in .*: set SPARK_HOME/],
  ["an old Spark", () => ({ SPARK_HOME: sparkHome("2.12-3.4.1") }), /has Spark 3.4: set SPARK_HOME to Spark 3.5 or 4/],
  ["no Java", () => ({ SPARK_HOME: sparkHome("2.13-4.0.0") }), /install Java 17 or later, or set JAVA_HOME/],
  [
    "spark-submit on the path, and a wrong JAVA_HOME",
    () => ({ PATH: join(sparkHome("2.12-3.5.0"), "bin"), JAVA_HOME: folderWith() }),
    /JAVA_HOME is .*, which has no bin.java/,
  ],
])("%s is one line that says what to install or set", (_, variables, message) => {
  const env = { SPARK_HOME: "", JAVA_HOME: "", PATH: "", ...variables() };
  const { status, stderr } = runShell([...CLUSTER, "-e", "1"], { env });
  expect(stderr.trimEnd().split("\n")).toEqual([expect.stringMatching(message)]);
  expect(status).not.toBe(0);
});

test.each([
  [["--jars", "a.jar"], "--jars is for Spark: give a cluster as --master, or --engine spark"],
  [["--engine", "flink"], "is local or spark, but was flink"],
  [[...CLUSTER, "--engine", "local"], "The local engine cannot run on spark://127.0.0.1:1"],
  [[...CLUSTER, "--conf", "spark.submit.deployMode=cluster"], "spark.submit.deployMode must be client"],
])("%s is refused", (flags, message) => {
  expect(runShell([...flags, "-e", "1"]).stderr).toContain(message);
});
