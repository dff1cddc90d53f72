import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { folderWith, runShell } from "../../run-shell.js";
import { scratchFiles, sharedContext, upTo } from "../harness.js";
import { fileWith } from "./helpers.js";

const sc = sharedContext();
const LINES = upTo(20_000).map((n) => `${n} 北京`);

test.each([
  ["bytes", () => createReadStream(fileWith("a", LINES.join("\n")))],
  ["text", () => createReadStream(fileWith("a", LINES.join("\r\n")), "utf8")],
  ["gzip, from the web's kind of stream", () => new Response(gzipSync(LINES.join("\n"))).body!],
])("a stream of %s gives its lines, as often as they are asked for", async (_, open) => {
  const lines = await sc.fromStream(open());
  expect([lines.count(), lines.collect().join()]).toEqual([LINES.length, LINES.join()]);
});

test("a stream of objects gives them, in partitions", async () => {
  const rows = upTo(50_000).map((id) => ({ id, at: new Date(id) }));
  const rdd = await sc.fromStream<(typeof rows)[0]>(Readable.from(rows), { minPartitions: 3 });
  expect(rdd.getNumPartitions()).toBeGreaterThanOrEqual(3);
  expect(rdd.filter(({ id, at }) => id === +at).count()).toBe(rows.length);
  expect((await sc.fromStream(Readable.from(["a\nb", "c"]))).collect()).toEqual(["a\nb", "c"]);
  expect((await sc.fromStream(Readable.from([]))).collect()).toEqual([]);
});

test("a stream that fails gives its error, and leaves no file", async () => {
  const before = scratchFiles(sc);
  async function* failing() {
    yield "a";
    throw new Error("the source broke");
  }
  await expect(sc.fromStream(failing())).rejects.toThrow("the source broke");
  await expect(sc.fromStream("a" as never)).rejects.toThrow("needs a readable stream");
  expect(scratchFiles(sc)).toEqual(before);
});

test("the prompt knows a stream's type and call site", () => {
  const input = 'import { Readable } from "node:stream"\nconst rdd = await sc.fromStream(Readable.from([["a", 1.5]]))';
  expect(runShell([], { input }).stdout).toBe(
    "rdd: RDD[(String, Double)] = stream HadoopRDD[0] at fromStream at <console>:24\n",
  );
});

test("- is standard input, for code that comes from elsewhere", () => {
  const twice = 'sc.textFile("-").count()\nsc.textFile("-").first()\n:partitions sc.textFile("-")';
  expect(runShell(["-e", twice], { input: LINES.join("\n") }).stdout).toMatch(/20000\n.*0 北京\n[^]*input, bytes 0-/);
  const cwd = folderWith({ "sum.scala": 'println(sc.csvFile("-").map(_.getAs[Int]("n")).sum)' });
  expect(runShell(["sum.scala"], { input: "n,m\n1,0\n2,0\n", cwd }).stdout).toBe("3.0\n");
  expect(runShell([], { input: 'sc.textFile("-").count()\n1' }).stderr).toContain("Standard input holds the code");
});
