import { readdirSync, readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, test } from "vitest";
import { masterOfChild } from "../../back-end.js";
import { until } from "../../engine/harness.js";
import { freePorts } from "../../engine/network/ports.js";
import { folderWith, runShell } from "../../run-shell.js";
import { KEY, openTerminal } from "../../shell/open-terminal.js";
import { startShell } from "../../shell/start-shell.js";
import { listeningSockets } from "../servers/process.js";
import { processes } from "./processes.js";
import { sparkEnvironment, startCluster } from "./standalone.js";

const ENDLESS = "sc.range(0, 2, 1, 2).foreach(() => { for (;;); })";
const WORDS = `const counts = sc.parallelize(["a b", "b c", "b"], 3).flatMap(l => l.split(" ")).map(w => [w, 1]).reduceByKey((a, b) => a + b).cache()`;

test("in a terminal: commands, the progress bar, Ctrl-C, --files, and call sites in the web UI", async () => {
  const [[port], notes] = [await freePorts(1), join(folderWith({ "notes.txt": "shipped" }), "notes.txt")];
  const ui = ["--conf", "spark.ui.enabled=true", "--conf", `spark.ui.port=${port}`];
  const args = ["--master", masterOfChild(), "--files", notes, "--executor-memory", "600m", ...ui];
  const { enter, press, answerTo, eventually, screen, status } = await openTerminal({ args, columns: 160, rows: 200 });
  const api = async (path: string) => (await fetch(`http://127.0.0.1:${port}/api/v1/applications${path}`)).json();

  await enter(WORDS);
  expect(await enter("counts.collect()")).toBe("res0: Array[(String, Int)] = Array((c,1), (a,1), (b,3))");
  expect(await enter(":partitions counts")).toMatch(/\(b,3\)[^]*3 partitions/);
  expect(await enter(":storage")).toContain("3 of 3");
  expect(await enter(":stages")).toContain("collect at <console>:25");
  expect(await enter(":kill 0")).toContain("is for the local engine only");
  expect(await enter(`sc.range(1).map(() => require("fs").readFileSync("notes.txt", "utf8")).first()`)).toContain(
    "shipped",
  );

  press(`${ENDLESS}\r`);
  await eventually(() => expect(screen.text).toContain("(0 + 2) / 2]"));
  expect(await answerTo(KEY.ctrlC)).not.toContain("Stage");
  expect(await enter("counts.map(_._2).sum")).toMatch(/Double = 5.0$/);

  const [{ id }] = await api("");
  const names = (await api(`/${id}/stages`)).map(({ name }: { name: string }) => name);
  expect(names).toEqual(expect.arrayContaining(["map at <console>:24", "collect at <console>:25"]));
  expect((await api(`/${id}/environment`)).sparkProperties).toContainEqual(["spark.executor.memory", "600m"]);
  press(KEY.ctrlD);
  expect(await status).toBe(0);
});

test("Spark 4 gives the local engine's answers, in both languages", async () => {
  const env = await sparkEnvironment("4");
  const master = await startCluster(env);
  const input = `${WORDS}
    counts.sortByKey().collect()
    counts.join(counts).foreach(pair => println(pair))
    val (total, factor) = (sc.longAccumulator, sc.broadcast(10))
    counts.foreach(pair => total.add(pair._2 * factor.value))
    total.value
    :lineage counts.keys.distinct`;
  const { stdout, stderr } = runShell(["--master", master], { input: `${input}\nprintln(sc.version)`, env });
  expect(stderr).not.toMatch(/error|exception/i);
  expect(stdout.replace(/^4\.\d.*\n$/m, "4")).toBe(`${runShell(["--master", "local[2]"], { input }).stdout}4`);
});

/** The processes that have inherited a variable, whoever their parent is by now. */
const heirsOf = (mark: string) =>
  processes().filter(({ pid }) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, "utf8").includes(mark);
    } catch {
      return false; // it has ended meanwhile
    }
  });

test.each([
  ["SIGKILL", ["--master", "local-cluster[2,1,1024]"]],
  ["SIGINT", ["--engine", "spark"]],
] as const)("%s in a job leaves no JVM and no Node process: %s", async (signal, flags) => {
  const [mark, scratch] = [crypto.randomUUID(), folderWith()];
  const { child, status } = startShell([...flags, "--conf", `spark.local.dir=${scratch}`], { TEST_MARK: mark });
  child.stdin.write(`${ENDLESS}\n`);
  await until(() => heirsOf(mark).filter(({ command }) => command.includes("cluster-worker")).length === 2);
  child.kill(signal);
  await status;
  await expect.poll(() => heirsOf(mark), { timeout: 30_000 }).toEqual([]);
  if (signal === "SIGINT") expect(readdirSync(scratch)).toEqual([]);
});

test("the bridge listens on loopback, turns away whoever lacks the token, and keeps secrets off command lines", async () => {
  const mark = crypto.randomUUID();
  const flags = ["--engine", "spark", "--conf", "spark.hadoop.fs.s3a.secret.key=hunter2"];
  const { child, until: printed, status } = startShell(flags, { TEST_MARK: mark });
  child.stdin.write("sc.range(3).count()\n");
  await until(() => listeningSockets(child.pid!).length > 0);
  const [{ host, port }] = listeningSockets(child.pid!);
  expect(host).toBe("0100007F");
  const stranger = connect(port, "127.0.0.1");
  stranger.write("0".repeat(64));
  expect(await stranger.toArray()).toEqual([]);
  await printed("Long = 3");
  expect(listeningSockets(child.pid!)).toEqual([]);
  const children = heirsOf(mark).filter(({ pid }) => pid !== child.pid);
  expect(children.map(({ command }) => command).join()).not.toMatch(/hunter2|[\da-f]{64}/);
  child.stdin.end();
  expect([await status, heirsOf(mark)]).toEqual([0, []]);
});

test("a worker with no Node says what to install or set", () => {
  const flags = ["--master", "local[2]", "--engine", "spark", "--conf", "spark.engine.node=no-such-node"];
  expect(runShell([...flags, "-e", "sc.range(1).count()"]).stderr).toMatch(
    /^SparkException: The worker \S+ has no no-such-node: install Node 20 or later on every worker, or set spark.engine.node/,
  );
});
