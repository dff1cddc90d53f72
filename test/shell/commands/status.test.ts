import { expect, test } from "vitest";
import { runShell } from "../../run-shell.js";

/** What the inputs print, with single spaces and no times. */
function outputOf(input: string, ...args: string[]) {
  const { stdout } = runShell(["--echo", "--keep-going", ...args], { input });
  return stdout
    .replace(/ +[\d.]+ m?s$/gm, "")
    .replace(/ +/g, " ")
    .replace(/^ /gm, "");
}

test("shows retries, failures, and stages that never started", () => {
  const output = outputOf(
    `const once = n => { if (n === 0 && TaskContext.get().attemptNumber() === 0) throw new Error("once"); return n }
    sc.setJobDescription("flaky"); sc.range(0, 4, 1, 2).map(once).count(); sc.setJobDescription(null)
    sc.range(0, 1, 1, 1).keyBy(() => { throw new Error("always\\x1b") }).groupByKey().count()
    :jobs
    :stages 0
    :stages
    :executors
    :stages 2
    :stages x`,
    ...["--master", "local[1,2]"],
  );
  expect(output).toContain("0 flaky: count at <console>:25 succeeded 1 2 (+1 failed)\n");
  expect(output).toContain("1 count at <console>:25 failed 1 0 (+2 failed)\n");
  expect(output).toContain("0 count at <console>:25 result 2 of 2, 1 failed\n");
  expect(output).toMatch(
    /failed after\nError: always\\x1b\n.*\n.* shuffle 0 0 of 1, 2 failed\n.* result not started\n/,
  );
  expect(output).toContain("0 idle 2 3 0 0\n");
  expect(output).toContain("There is no job 2: those remembered are 0, 1\n");
  expect(output).toContain("Usage: :stages [JOB]");
});

test("counts every task and byte, also past the tasks that are recorded one by one, and shows spills", () => {
  const output = outputOf(
    `sc.range(0, 30000, 1, 2500).keyBy(n => n).groupByKey(1).count()
    :stages`,
    ...["--executor-memory", "1m"],
  );
  const [, written] = /shuffle 0 2,500 of 2,500 ([\d.]+ KiB)/.exec(output)!;
  expect(output).toMatch(new RegExp(`read written spilled time\n.*\n.* result 1 of 1 ${written} [\\d.]+ KiB\n`));
});

test("shows a job that is running, or was cancelled", () => {
  const output = outputOf(
    `const job = sc.range(1).foreachAsync(() => { for (;;); }); job.catch(() => {})
    :stages
    :executors
    job.cancel()
    :stages`,
    ...["--master", "local"],
  );
  expect(output).toMatch(/has been running for\n.*result 0 of 1\n.*0 busy 0.*was cancelled after\n/s);
});

test("a replicated block is listed once, is held twice, and outlives one holder", () => {
  const output = outputOf(
    `:storage
    const lazy = sc.textFile("absent").cache()
    const kept = sc.parallelize([1], 1).setName("kept").persist(StorageLevel.DISK_ONLY_2); kept.count()
    :storage
    :kill 0
    :storage
    :kill 0
    :kill all`,
  );
  expect(output).toContain("Nothing is stored");
  expect(output).toContain("absent textFile MEMORY_ONLY none\n");
  expect(output).toMatch(/kept parallelize DISK_ONLY_2 1 of 1 \d+ B 0, 1\n/);
  expect(output).toContain("Killed executor 0, which held 1 cached block and 0 shuffle outputs. Executor 2 takes its");
  expect(output).toMatch(/DISK_ONLY_2 1 of 1 \d+ B 1\n/);
  expect(output).toContain("There is no executor 0: those alive are 1, 2\n");
  expect(output).toContain("Usage: :kill N");
});

test(":lose drops the nearest blocks, and only those are computed again", () => {
  const output = outputOf(
    `const base = sc.parallelize([1, 2, 3], 3).map(n => (println("made " + n), [n, n])).cache()
    const sums = base.reduceByKey((a, b) => a + b).values()
    :lose sums
    sums.count()
    :lose base.filter(pair => pair[0] > 1) 2
    :lose base 2
    :lose sums
    sums.sum()
    const only = sc.range(2).localCheckpoint(); only.count()
    :lose only
    only.count()`,
  );
  expect(output).toContain("Nothing is stored for MapPartitionsRDD[3].");
  expect(output).toContain("Lost 1 cached block of MapPartitionsRDD[1]: #2.\n");
  expect(output).toContain("Partition 2 is not stored: MapPartitionsRDD[1] has #0, #1\n");
  expect(output).toMatch(/Lost 3 map outputs of shuffle 0: #0-2\.\n\n.*\nmade 3\nres1: Double = 6\.0\n/);
  expect(output).toMatch(/is a local checkpoint.*\n\n.*\nres3: Long = 2\n/);
});
