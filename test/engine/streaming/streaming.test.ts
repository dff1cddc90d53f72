import { once } from "node:events";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Milliseconds, Seconds, Some, StreamingContext, type DStream, type RDD } from "../../../src/index.js";
import { masterOfChild } from "../../back-end.js";
import { BIN, folderWith, ROOT, runShell } from "../../run-shell.js";
import { start } from "../../shell/start-shell.js";
import { killExecutors, newContext, scratchFiles, sharedContext, until, upTo } from "../harness.js";
import { captureWarnings } from "../io/helpers.js";

const sc = sharedContext();

function newStreamingContext(context = sc) {
  const ssc = new StreamingContext(context, Milliseconds(50));
  onTestFinished(() => ssc.stop(false));
  return ssc;
}

function collected<T>(stream: DStream<T>) {
  const records: T[] = [];
  stream.foreachRDD((rdd) => records.push(...rdd.collect()));
  return records;
}

async function serve(onConnection: (socket: Socket) => void) {
  const server = createServer((socket) => onConnection(socket.on("error", () => {}))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  return (server.address() as AddressInfo).port;
}

// operations.txt is what Spark 3.5.10 prints for the script.
test("every operation gives Spark's batches", () => {
  const read = (name: string) => readFileSync(join(ROOT, "test/fixtures/streaming", name), "utf8");
  const { stdout, stderr } = runShell(["--lang", "scala"], { input: read("operations.scala"), cwd: folderWith() });
  expect(stderr).toBe("");
  expect(stdout.match(/^@ .*/gm)!.map((line) => line.trimEnd())).toEqual(read("operations.txt").trimEnd().split("\n"));
});

test.each([
  [
    "Count.scala",
    `import org.apache.spark._
     import org.apache.spark.streaming._
     import org.apache.spark.streaming.StreamingContext._
     object Count {
       def main(args: Array[String]): Unit = {
         val conf = new SparkConf().setMaster("local[2]").setAppName("Count")
         val ssc = new StreamingContext(conf, Seconds(1))
         val lines = ssc.socketTextStream(args(0), args(1).toInt, StorageLevel.MEMORY_AND_DISK_SER)
         lines.flatMap(_.split(" ")).map(word => (word, 1)).reduceByKey(_ + _).print()
         ssc.start()
         ssc.awaitTermination()
       }
     }`,
  ],
  [
    "count.ts",
    `const ssc = new StreamingContext(sc, Seconds(1))
     const lines = ssc.socketTextStream(process.argv[2], Number(process.argv[3]))
     lines.flatMap(line => line.split(" ")).map(word => [word, 1]).reduceByKey((a, b) => a + b).print()
     ssc.start()
     ssc.awaitTermination()`,
  ],
])("%s counts the words that a server sends, until Ctrl-C", async (name, program) => {
  const port = await serve((socket) => socket.write("b a b\n"));
  const args = [BIN, "--master", masterOfChild(), name, "127.0.0.1", String(port)];
  const { child, output, status } = start(process.execPath, args, {}, folderWith({ [name]: program }));
  await expect
    .poll(() => output.stdout, { timeout: 30_000 })
    .toMatch(/^-{43}\nTime: \d+000 ms\n-{43}\n\(b,2\)\n\(a,1\)\n\n/m);
  child.kill("SIGINT");
  expect(await status).toBe(130);
});

test("a socket's lines arrive once and whole, across batches and connections", async () => {
  const [warnings, sockets] = [captureWarnings(), [] as Socket[]];
  const context = newContext();
  const ssc = newStreamingContext(context);
  const lines = collected(ssc.socketTextStream("127.0.0.1", await serve((socket) => sockets.push(socket))));
  ssc.start();
  const bytes = Buffer.from("one\r\n北京\nlast");
  await until(() => sockets[0]);
  sockets[0].write(bytes.subarray(0, 6));
  await until(() => lines.length === 1);
  sockets[0].end(bytes.subarray(6));
  await until(() => sockets[1]);
  sockets[1].write("again\n");
  await until(() => lines.length === 4);
  expect(lines).toEqual(["one", "北京", "last", "again"]);
  expect(warnings).toEqual([expect.stringContaining("the server has closed the connection. It is tried again")]);
  await until(() => !scratchFiles(context).some((file) => file.includes("socket-")));
});

test("a folder's new files are read once, and its old and hidden ones never", async () => {
  const [folder, ssc] = [folderWith({ old: "old" }), newStreamingContext()];
  const lines = collected(ssc.textFileStream(folder));
  ssc.start();
  for (const name of ["a", "b"]) {
    writeFileSync(join(folder, ".moving"), `${name}1\n${name}2`);
    renameSync(join(folder, ".moving"), join(folder, name));
    await until(() => lines.includes(`${name}2`));
  }
  ssc.stop(false, true);
  expect(lines).toEqual(["a1", "a2", "b1", "b2"]);
});

test("a queue can be taken all at once, and batches saved", () => {
  const [folder, ssc] = [folderWith(), newStreamingContext()];
  ssc.queueStream([sc.parallelize([1]), sc.parallelize([2])], false).saveAsTextFiles(join(folder, "out"), "txt");
  ssc.start();
  ssc.stop(false, true);
  const [first] = readdirSync(folder).sort();
  expect([first, sc.textFile(join(folder, first)).collect()]).toEqual([
    expect.stringMatching(/^out-\d+\.txt$/),
    ["1", "2"],
  ]);
});

test("state outlives the executors that held it, and old checkpoints go", () => {
  const context = newContext();
  const ssc = newStreamingContext(context);
  const folder = folderWith();
  ssc.checkpoint(folder);
  const totals: unknown[] = [];
  const ones = ssc.queueStream([] as RDD<[string, number]>[], true, context.parallelize([["k", 1]]));
  ones
    .updateStateByKey<string, number, number>((values, total) => Some(total.getOrElse(0) + values[0]))
    .foreachRDD((rdd) => {
      if (totals.push(rdd.first()[1]) % 15 === 0) killExecutors(context);
      if (totals.length === 45) ssc.stop(false);
    });
  ssc.start();
  ssc.awaitTermination();
  expect(totals).toEqual(upTo(45).map((n) => n + 1));
  expect(readdirSync(join(folder, readdirSync(folder)[0]))).toHaveLength(2);
});

test.each(["awaitTermination", "awaitTerminationAsync"] as const)(
  "a batch's error stops the stream, and %s throws it",
  async (wait) => {
    const ssc = newStreamingContext();
    collected(ssc.queueStream([sc.parallelize(["{"])]).map((text) => JSON.parse(text)));
    ssc.start();
    await expect(async () => ssc[wait]()).rejects.toThrow(/JSON[^]*in map at streaming\.test\.ts/);
    expect([ssc.getState(), sc.isStopped]).toEqual(["STOPPED", false]);
  },
);

test("a wrong use says what is wrong", () => {
  expect(() => new StreamingContext(sc, 1 as never)).toThrow("such as Seconds(1)");
  const ssc = newStreamingContext();
  const pairs = ssc.queueStream<[string, number]>([]);
  expect(() => ssc.start()).toThrow("No output operations registered");
  expect(() => pairs.window(Milliseconds(75))).toThrow(
    "(75 ms) must be a multiple of the slide duration of parent DStream (50 ms)",
  );
  expect(() => pairs.union(pairs.window(Seconds(1), Seconds(1)))).toThrow("different slide durations");
  collected(pairs);
  ssc.start();
  expect(() => pairs.count()).toThrow("after starting a context is not supported");
  const [stateful, lost] = [newStreamingContext(), newStreamingContext()];
  collected(stateful.queueStream<[string, number]>([]).updateStateByKey(() => Some(1)));
  expect(() => stateful.start()).toThrow("The checkpoint directory has not been set");
  collected(lost.textFileStream(join(folderWith(), "absent")));
  expect(() => lost.start()).toThrow("Input path does not exist");
});

test("the prompt infers a stream's type, and prints by it", () => {
  const input = `const ssc = new StreamingContext(sc, Milliseconds(50))
    ssc.checkpoint("state")
    const means = ssc.queueStream([sc.parallelize(range(12))]).map(n => [n, n / 1])
    const sums = means.updateStateByKey((values, sum) => Some(values.reduce((a, b) => a + b, sum.getOrElse(0))))
    sums.transform(rdd => rdd.sortByKey()).print(2)
    ssc.start(); ssc.stop(false, true)`;
  const { stdout } = runShell([], { input, cwd: folderWith() });
  expect(stdout).toContain("sums: DStream[(Int, Double)]");
  expect(stdout).toContain("-\n(0,0.0)\n(1,1.0)\n...\n\n");
});
