import { describe, expect, test } from "vitest";
import { range, StorageLevel, type RDD } from "../../../src/index.js";
import { everyKind, Point } from "../every-kind.js";
import { byKey, sharedContext, upTo } from "../harness.js";

const sc = sharedContext("local[2]", { "spark.executor.memory": "16k" });

describe("every kind of value is kept", () => {
  const values = everyKind().flat();
  const all = () => sc.parallelize(values, 3);

  test("from the driver and back", () => expect(all().collect()).toStrictEqual(values));

  test("when it is captured", () => {
    const copies = sc.parallelize(upTo(values.length), 3).map((i) => values[i]);
    expect(copies.collect()).toStrictEqual(values);
  });

  test("when it is broadcast", () => {
    const shared = sc.broadcast(values);
    const copies = sc.parallelize([1], 1).flatMap(() => shared.value);
    expect(copies.collect()).toStrictEqual(values);
  });

  test("in the cache", () => {
    const cached = all().persist(StorageLevel.MEMORY_AND_DISK);
    cached.count();
    expect(cached.collect()).toStrictEqual(values);
  });

  test("through a shuffle that spills", () => {
    const numbered = all()
      .zipWithIndex()
      .map(([value, index]) => [index, value]);
    expect(byKey(numbered.groupByKey(1).collect()).map(([, [value]]) => value)).toStrictEqual(values);
  });

  test("with an error's cause", () => {
    expect(sc.parallelize([new Error("outer", { cause: [1] })]).first().cause).toEqual([1]);
  });

  test("with its methods", () => {
    const points = sc.parallelize([new Point(3, 4)]).repartition(2);
    expect(points.map((point) => [point instanceof Point, point.length]).collect()).toEqual([[true, 5]]);
  });
});

test.each([
  ["a symbol", () => Symbol("s"), /cannot hold Symbol\(s\)/],
  ["a function", () => () => 1, /function that was made inside a task/],
  ["an iterator", () => [1].values(), /holds an iterator/],
  ["a WeakMap", () => new WeakMap(), /WeakMap belongs to the thread/],
  ["a URL", () => new URL("file:///"), /URL belongs to the thread/],
  ["a boxed number", () => Object(1), /Number belongs to the thread/],
  ["a class of the task's own", () => new (class Local {})(), /class Local exists only inside this task/],
  ["a cycle", () => ((list: unknown[]) => (list.push(list), list))([]), /contains itself/],
])("%s is refused as a record", (_, make, message) => {
  expect(() => sc.parallelize([1]).map(make).collect()).toThrow(message);
});

describe("a function that changes", () => {
  const append = (list: number[], n: number) => (list.push(n), list);
  const concat = (a: number[], b: number[]) => (a.push(...b), a);
  const twice = <T>(rdd: RDD<T>) => [rdd.collect(), rdd.collect()];

  test("a cached record does not change the next job's answer", () => {
    const lists = sc.parallelize([[1, 2, 3]]).cache();
    expect(twice(lists.map((list) => list.pop()))).toEqual([[3], [3]]);
  });

  test("a shuffled record does not either", () => {
    const groups = sc.parallelize(range(1, 4)).groupBy(() => 0);
    expect(twice(groups.map(([, list]) => list.pop()))).toEqual([[3], [3]]);
  });

  test("a zero value starts from a new one each time", () => {
    const zero: number[] = [];
    const numbers = sc.parallelize(range(0, 6), 3);
    expect(numbers.aggregate(zero, append, concat)).toEqual(upTo(6));
    const lists = numbers.keyBy((n) => n % 2).aggregateByKey(zero, append, concat);
    for (const answer of twice(lists.values())) expect(answer.map(String)).toEqual(["0,2,4", "1,3,5"]);
    expect(zero).toEqual([]);
  });
});

test("a combiner may change its shape midway", () => {
  const pairs = sc.parallelize(range(0, 12), 1).map((n) => [n % 3, n]);
  const combined = pairs.combineByKey<number, number, unknown[]>(
    (n) => [n, 0.5],
    ([first, rest], n) => (n === 7 ? [first, "seven"] : n === 11 ? [first, rest, n] : [first, rest]),
    (a) => a,
  );
  expect(byKey(combined.collect())).toEqual([
    [0, [0, 0.5]],
    [1, [1, "seven"]],
    [2, [2, 0.5, 11]],
  ]);
});

test("a task splits text and parses numbers as the driver does", () => {
  const texts = ["", ",", "12,,3.50,", " 7", "-0", "0x1f", "1e3", "12abc", "4294967296", ".5", "a,".repeat(600)];
  const read = (text: string) => [
    text.split(","),
    text.split(",", 1),
    parseInt(text),
    parseInt(text, 16),
    parseFloat(text),
  ];
  expect(sc.parallelize(texts).map(read).collect()).toStrictEqual(texts.map(read));
});

test("pipe runs its command without a shell", () => {
  const one = sc.parallelize([1], 1);
  expect(one.pipe("echo $HOME; * | cat").collect()).toEqual(["$HOME; * | cat"]);
  expect(() => one.pipe("exit 0").collect()).toThrow('Cannot run program "exit"');
});
