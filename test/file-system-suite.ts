// What every file system must do. `Store` reaches it by a client that is not ours.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { SparkSession, type SparkContext } from "../src/index.js";
import { upTo } from "./engine/harness.js";

export interface Store {
  sc: SparkContext;
  /** A new folder's path, and its URI as Spark shows it. */
  newFolder(): { path: string; uri: string };
  put(path: string, content: string | Buffer): Promise<unknown>;
  get(path: string): Promise<Buffer>;
  /** All that is in a folder, hidden or unfinished too, in name order. */
  namesIn(folder: string): Promise<string[]>;
  /** More files than one page of a listing has. */
  manyFiles: number;
}

/** About 3.5 MB, in lines of many lengths and scripts. */
export const LINES = upTo(60_000).map((n) => `${n} 北京 é ${"x".repeat((n * 7) % 80)}`);
export const TEXT = `${LINES.join("\n")}\n`;

export function testFileSystem(current: () => Store) {
  async function folderWith(files: Record<string, string | Buffer> = {}) {
    const store = current();
    const folder = store.newFolder();
    for (const [name, content] of Object.entries(files)) await store.put(`${folder.path}/${name}`, content);
    return { ...store, ...folder };
  }

  test("each line is read once, wherever splits and blocks end", async () => {
    const { sc, uri } = await folderWith({ "big.txt": TEXT, "small.txt": "a\r\nbc\r\n\r\nd" });
    for (const count of [1, 7])
      expect(sc.textFile(`${uri}/big.txt`, count).collect().join("\n") === LINES.join("\n")).toBe(true);
    expect(sc.textFile(`${uri}/small.txt`, 10).collect()).toEqual(["a", "bc", "", "d"]);
    expect(sc.textFile(`${uri}/big.txt`).first()).toBe(LINES[0]);
  });

  test("folders, globs and lists give their files in name order, and hide what Hadoop hides", async () => {
    const names = ["a/1.txt", "a/2.log", "a/_hidden", "a/.hidden", "b/3.txt", "ab/4.txt"];
    const { sc, uri } = await folderWith(Object.fromEntries(names.map((name) => [name, name])));
    const read = (pattern: string) => sc.textFile(pattern.replaceAll("@", uri)).collect();
    expect(read("@/a")).toEqual(["a/1.txt", "a/2.log"]);
    expect(read("@/a/")).toEqual(["a/1.txt", "a/2.log"]);
    expect(read("@/?/*.txt")).toEqual(["a/1.txt", "b/3.txt"]);
    expect(read("@/*/4.txt")).toEqual(["ab/4.txt"]);
    expect(read("@/b, @/a/{1.txt,9.txt}")).toEqual(["b/3.txt", "a/1.txt"]);
    expect(sc.wholeTextFiles(`${uri}/b`).collect()).toEqual([[`${uri}/b/3.txt`, "b/3.txt"]]);
    expect(() => read("@/none")).toThrow(`Input path does not exist: ${uri}/none`);
    expect(() => read("@/b/3.txt/none")).toThrow("Input path does not exist");
    expect(() => read("@/*.csv")).toThrow(`Input Pattern ${uri}/*.csv matches 0 files`);
    expect(() => read("@")).toThrow("is a directory");
  });

  test("a name may have spaces, any script, and characters that mean something in a URL", async () => {
    const names = ["a b", "a#b", "a&b=c", "a+b", "a,b", "a;b", "q%zz", "北京😀"];
    const { sc, uri } = await folderWith(Object.fromEntries(names.map((name) => [name, name])));
    expect(sc.textFile(uri, 1).collect()).toEqual(names);
    for (const name of names) expect(sc.textFile(`${uri}/${name}`, 1).collect()).toEqual([name]);
    sc.parallelize(["x"], 1).saveAsTextFile(`${uri}/${names.join("")}`);
    expect(sc.textFile(`${uri}/${names.join("")}`).collect()).toEqual(["x"]);
  });

  test("a long listing is whole", async () => {
    const { sc, uri, path, put, manyFiles } = await folderWith({ z: "last" });
    for (let n = 0; n < manyFiles; n += 20)
      await Promise.all(upTo(Math.min(20, manyFiles - n)).map((i) => put(`${path}/${n + i}`, "")));
    const paths = sc.binaryFiles(uri).keys().collect();
    expect([paths.length, new Set(paths).size]).toEqual([manyFiles + 1, manyFiles + 1]);
    expect(sc.binaryFiles(`${uri}/z*`).first()[1].toArray().toString()).toBe("last");
  });

  test("empty files and empty RDDs give no records", async () => {
    const { sc, uri, path, namesIn } = await folderWith({ empty: "" });
    expect(sc.textFile(`${uri}/empty`).getNumPartitions()).toBe(0);
    expect(sc.wholeTextFiles(`${uri}/empty`).values().collect()).toEqual([""]);
    sc.emptyRDD().saveAsTextFile(`${uri}/none`);
    sc.parallelize([], 2).saveAsTextFile(`${uri}/two`);
    expect(await namesIn(`${path}/none`)).toEqual(["_SUCCESS"]);
    expect(await namesIn(`${path}/two`)).toEqual(["_SUCCESS", "part-00000", "part-00001"]);
    expect(sc.textFile(`${uri}/none,${uri}/two`).count()).toBe(0);
  });

  test("archives and other encodings are read", async () => {
    const { sc, uri } = await folderWith({ "big.gz": gzipSync(TEXT), wide: Buffer.from("\ufeffé\n北\n", "utf16le") });
    expect(sc.textFile(`${uri}/big.gz`).count()).toBe(LINES.length);
    expect(sc.textFile(`${uri}/wide`, 3).collect()).toEqual(["é", "北"]);
  });

  test("a save writes exactly its lines, however long a part is", async () => {
    const { sc, uri, path, get, namesIn } = await folderWith();
    sc.parallelize(upTo(5), 1)
      .flatMap(() => LINES)
      .union(sc.parallelize(["end"], 1))
      .saveAsTextFile(`${uri}/deep/out`);
    expect(await namesIn(`${path}/deep`)).toEqual(["out"]);
    expect(await namesIn(`${path}/deep/out`)).toEqual(["_SUCCESS", "part-00000", "part-00001"]);
    expect((await get(`${path}/deep/out/part-00000`)).equals(Buffer.from(TEXT.repeat(5)))).toBe(true);
    expect(sc.textFile(`${uri}/deep/out`, 1).count()).toBe(5 * LINES.length + 1);
  });

  test("every format comes back as it was saved", async () => {
    const { sc, uri } = await folderWith();
    const rows = upTo(20_000).map((n) => ({ id: n, name: `row, "${n}"`, share: n / 8 }));
    const [rdd, pairs] = [sc.parallelize(rows, 2), upTo(1000).map((n): [string, number] => [`k${n}`, n])];
    rdd.saveAsCsvFile(`${uri}/csv`);
    rdd.saveAsJsonFile(`${uri}/json`, { compression: "gzip" });
    rdd.saveAsParquetFile(`${uri}/parquet/year=2024`, { rowGroupSize: 3000 });
    rdd.saveAsObjectFile(`${uri}/objects`);
    sc.parallelize(pairs, 2).saveAsNewAPIHadoopFile(`${uri}/sequence`, "SequenceFileOutputFormat");
    expect(sc.csvFile(`${uri}/csv`, 5).collect()).toEqual(rows);
    expect(sc.jsonFile(`${uri}/json`).collect()).toEqual(rows);
    expect(sc.parquetFile(`${uri}/parquet`).collect()).toEqual(rows.map((row) => ({ ...row, year: 2024 })));
    expect(sc.objectFile(`${uri}/objects`).collect()).toEqual(rows);
    expect(sc.sequenceFile(`${uri}/sequence`, 5).collect()).toEqual(pairs);
    expect(new SparkSession(sc).read.parquet(`${uri}/parquet`).rdd.count()).toBe(rows.length);
  });

  test("a save never touches what exists", async () => {
    const { sc, uri, path, namesIn } = await folderWith({ file: "kept", "folder/a": "kept" });
    for (const name of ["file", "folder"])
      expect(() => sc.parallelize([1]).saveAsTextFile(`${uri}/${name}`)).toThrow(`${uri}/${name} already exists`);
    expect(await namesIn(path)).toEqual(["file", "folder"]);
    expect(sc.textFile(`${uri}/file,${uri}/folder`).collect()).toEqual(["kept", "kept"]);
  });

  test("a save that fails leaves nothing, though some of its tasks succeeded", async () => {
    const { sc, uri, path, namesIn } = await folderWith({ other: "" });
    const failing = sc.parallelize(upTo(4), 4).map((n) => (n < 3 ? n : JSON.parse("{")));
    expect(() => failing.saveAsTextFile(`${uri}/out`)).toThrow(/JSON/);
    await expect.poll(() => namesIn(path), { timeout: 20_000 }).toEqual(["other"]);
  });

  test("a checkpoint is read back in place of the lineage", async () => {
    const { sc, uri } = await folderWith();
    sc.setCheckpointDir(uri);
    const rdd = sc.parallelize(upTo(100), 3).map(() => Math.random());
    rdd.checkpoint();
    rdd.count();
    expect(rdd.getCheckpointFile().get.startsWith(`${uri}/`)).toBe(true);
    expect(rdd.collect()).toEqual(sc.objectFile(rdd.getCheckpointFile().get).collect());
  });
}
