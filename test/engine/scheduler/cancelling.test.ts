import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../../../src/index.js";
import { folderWith } from "../../run-shell.js";
import { lastJob, newContext, sharedContext, until, upTo, watched } from "../harness.js";

const sc = sharedContext();

test("an endless loop is cancelled, and its executor's cache is kept", async () => {
  const [rdd, computed] = watched(sc.parallelize(range(0, 20), 2));
  rdd.cache().count();
  computed();
  const folder = folderWith();
  const endless = rdd.foreachAsync((n) => {
    writeFileSync(join(folder, String(n)), "");
    for (;;);
  });
  await until(() => existsSync(join(folder, "0")) && existsSync(join(folder, "10")));
  sc.cancelAllJobs();
  await expect(endless).rejects.toThrow("cancelled as part of cancellation of all jobs");
  expect(lastJob(sc).status).toBe("cancelled");
  expect(rdd.collect()).toEqual(upTo(20));
  expect(computed()).toEqual([]);
});

test("a group's jobs are cancelled, and others go on", async () => {
  sc.setJobGroup("stuck");
  const stuck = sc.parallelize([1], 1).foreachAsync(async () => await new Promise(() => {}));
  sc.clearJobGroup();
  const other = sc.parallelize(range(0, 100), 4).countAsync();
  sc.cancelJobGroup("stuck");
  await expect(stuck).rejects.toThrow("part of cancelled job group stuck");
  expect(await other).toBe(100);
});

test("a block that was being computed is neither kept in part nor waited for", async () => {
  const marker = join(folderWith(), "started");
  const rdd = sc.parallelize(range(0, 10), 1).map((n) => {
    if (n < 5 || existsSync(marker)) return n;
    writeFileSync(marker, "");
    for (;;);
  });
  const twice = rdd.cache().union(rdd).countAsync();
  await until(() => existsSync(marker));
  twice.cancel();
  await expect(twice).rejects.toThrow("cancelled");
  expect(rdd.collect()).toEqual(upTo(10));
});

test("a piped command ends with its job", async () => {
  const file = join(folderWith(), "pid");
  const program = "fs.writeFileSync(process.argv[1], String(process.pid)); setInterval(() => {}, 1000)";
  const piped = sc.parallelize([1], 1).pipe([process.execPath, "-e", program, file]).countAsync();
  await until(() => existsSync(file) && readFileSync(file).length > 0);
  piped.cancel();
  await expect(piped).rejects.toThrow("cancelled");
  await expect.poll(() => isAlive(Number(readFileSync(file, "utf8"))), { timeout: 20_000 }).toBe(false);
});

test("stopping the context ends its jobs", async () => {
  const own = newContext();
  const endless = own.parallelize([1], 1).foreachAsync(() => {
    for (;;);
  });
  own.stop();
  await expect(endless).rejects.toThrow("SparkContext was shut down");
});

function isAlive(pid: number) {
  try {
    // A command whose thread was stopped by force may stay listed, as a zombie.
    const status = `/proc/${pid}/stat`;
    return process.kill(pid, 0) && !(existsSync(status) && readFileSync(status, "utf8").includes(") Z "));
  } catch {
    return false;
  }
}
