// What HDFS and S3 must both survive.
import { expect, test } from "vitest";
import type { SparkContext } from "../../src/index.js";
import { LINES, TEXT, type Store } from "../file-system-suite.js";
import type { Faults } from "../engine/network/proxy.js";

/** A context that reaches the store through a proxy with these faults. */
type Through = (
  faults: Faults,
  settings?: Record<string, string>,
) => Promise<{ sc: SparkContext; faultCount(): number }>;

export function testFaults(current: () => Store, through: Through, lastStep: string) {
  async function bigFile() {
    const { path, uri } = current().newFolder();
    await current().put(`${path}/big.txt`, TEXT);
    return `${uri}/big.txt`;
  }

  test.each<[string, Faults]>([
    ["connections that are cut mid-read", { cutEvery: 4_000_000, times: 2 }],
    ["5xx replies", { isUnavailable: true, times: 3 }],
  ])("%s lose and double no line", async (_, faults) => {
    const [uri, { sc, faultCount }] = [await bigFile(), await through(faults)];
    const lines = sc.textFile(uri, 3);
    for (let round = 0; round < 2; round++) expect(lines.collect().join("\n") === LINES.join("\n")).toBe(true);
    expect(faultCount()).toBe(faults.times);
  });

  test.each<[string, Faults]>([
    ["an upload that is cut", { cutUploadsEvery: 1_000_000, times: 2 }],
    ["a lost reply to its last step", { cutAt: [lastStep, "reply"], times: 1 }],
  ])("a save is whole after %s", async (_, faults) => {
    const [{ path, uri }, { sc, faultCount }] = [current().newFolder(), await through(faults)];
    sc.parallelize(LINES, 1).saveAsTextFile(`${uri}/out`);
    expect(faultCount()).toBe(faults.times);
    expect(await current().namesIn(`${path}/out`)).toEqual(["_SUCCESS", "part-00000"]);
    expect((await current().get(`${path}/out/part-00000`)).equals(Buffer.from(TEXT))).toBe(true);
  });

  test("a server that keeps failing is given up on", async () => {
    const [uri, { sc }] = [
      await bigFile(),
      await through({ isUnavailable: true, times: 99 }, { "spark.network.maxAttempts": "3" }),
    ];
    expect(() => sc.textFile(uri).count()).toThrow(/^\S+big\.txt: .*503, 3 times$/);
  });

  test("a server that goes silent mid-read ends in a time-out", async () => {
    const [uri, { sc }] = [
      await bigFile(),
      await through({ silentAfter: 1_000_000 }, { "spark.network.timeout": "2s" }),
    ];
    expect(() => sc.textFile(uri).count()).toThrow("timed out: no answer for 2 s");
  });
}
