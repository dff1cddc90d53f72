// Vitest rewrites every import into a member of a module object, so these tests also stand for its users.
import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import * as path from "node:path";
import { PassThrough } from "node:stream";
import chalk from "chalk";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { OneToOneDependency, Partitioner, range, RDD, type Partition, type TaskContext } from "../../../src/index.js";
import { Pixel, Point } from "../every-kind.js";
import { sharedContext, upTo } from "../harness.js";

// With one executor, every task meets whatever the one before it has left.
const sc = sharedContext("local[1]", { "spark.cores.max": "1" });
const each = <U>(f: (n: number) => U) =>
  sc
    .parallelize([1, 2, 3], 2)
    .map(f as (n: number) => never)
    .collect() as U[];

describe("a function may use", () => {
  test("built-in modules", () => {
    const digest = (n: number) =>
      createHash("md5")
        .update(path.join("a", String(n)))
        .digest("hex");
    expect(each(digest)).toEqual([1, 2, 3].map(digest));
  });

  test("a CommonJS package", () => {
    const red = (n: number) => new chalk.Instance({ level: 1 }).red(n);
    expect(each(red)).toEqual([1, 2, 3].map(red));
  });

  test("an ES package", () => {
    const draw = (seed: number) => fc.sample(fc.nat(), { seed, numRuns: 2 });
    expect(each(draw)).toEqual([1, 2, 3].map(draw));
  });

  test("the user's modules", () => {
    expect(each((n) => new Pixel(upTo(n).length, 0))).toStrictEqual([1, 2, 3].map((n) => new Pixel(n, 0)));
  });

  test("enums, symbols, cycles and objects reached twice", () => {
    enum Colour {
      Red = 1,
      Green,
    }
    const key = Symbol("key");
    const node = { [key]: "by symbol", self: {} };
    const both = [(node.self = node), node];
    expect(each((n) => [Colour[n], node[key], both[0] === both[1].self])[1]).toEqual(["Green", "by symbol", true]);
  });

  test("a long list of instances", () => {
    const points = upTo(5000).map((n) => new Point(n, 0));
    expect(each((n) => points[n] instanceof Point && points[n].length)).toEqual([1, 2, 3]);
  });

  test("#private members of what it makes itself", () => {
    class Vault {
      #secret = 5;
      open() {
        return this.#secret;
      }
    }
    expect(each((n) => n * new Vault().open())).toEqual([5, 10, 15]);
  });

  test("mixins, borrowed built-in methods and computed method names", () => {
    const doubling = (Base: typeof Point) =>
      class extends Base {
        override get length() {
          return 2 * super.length;
        }
      };
    class Far extends doubling(Point) {}
    const { slice } = Array.prototype;
    const name = "measure";
    const { measure } = {
      [name](n: number) {
        return new Far(n, 0).length;
      },
    };
    expect(each((n) => slice.call([0, measure(n)], 1))).toEqual([[2], [4], [6]]);
  });

  test("methods that were replaced, added or named by a variable", () => {
    const name = "named";
    class Patched {
      [name]() {
        return "by a variable";
      }
      static kind() {
        return "as written";
      }
      describe() {
        return "as written";
      }
    }
    const { describe } = Patched.prototype;
    Patched.kind = () => "replaced";
    Patched.prototype.describe = () => describe().toUpperCase();
    Object.defineProperty(Patched.prototype, "length", { get: () => 4 });
    const [answers] = each(() => [
      Patched.kind(),
      new Patched().describe(),
      new Patched().named(),
      Reflect.get(new Patched(), "length"),
    ]);
    expect(answers).toEqual(["replaced", "AS WRITTEN", "by a variable", 4]);
  });

  test("long collections that share objects, or hold accumulators", () => {
    const keys = upTo(2000).map(() => ({}));
    const positions = new Map(keys.map((key, position) => [key, position]));
    expect(each((n) => positions.get(keys[n]))).toEqual([1, 2, 3]);
    const third = keys[2];
    expect(each(() => keys.indexOf(third))).toEqual([2, 2, 2]);
    const counters = new Map(upTo(2000).map((n) => [n, sc.longAccumulator()]));
    each((n) => counters.get(7)!.add(n));
    expect(counters.get(7)!.value).toBe(6);
  });

  test("a subclass of EventEmitter", () => {
    class Bus extends EventEmitter {}
    expect(each((n) => new Bus().on("n", () => {}).emit("n", n))).toEqual([true, true, true]);
  });
});

describe("each task starts from the driver's state", () => {
  test("of a variable", () => {
    let sum = 0;
    expect([each((n) => (sum += n)), sum]).toEqual([[1, 2, 5], 0]);
  });

  test("of an object deep inside another", () => {
    const state = { seen: new Map([["list", [0]]]) };
    expect(each((n) => state.seen.get("list")!.push(n))).toEqual([2, 2, 3]);
  });

  test("of a static field", () => {
    class Ids {
      static next = 0;
    }
    Ids.next = 10;
    expect(each(() => Ids.next++)).toEqual([10, 10, 11]);
  });

  test("of a partitioner's fields", () => {
    class Dealer extends Partitioner {
      numPartitions = 3;
      dealt: unknown[] = [];
      getPartition(key: unknown) {
        return this.dealt.push(key) - 1;
      }
    }
    const dealt = sc.parallelize(range(0, 4), 2).keyBy(String).partitionBy(new Dealer());
    expect(dealt.values().glom().collect()).toEqual([[0, 2], [1, 3], []]);
  });

  test("of a custom RDD's fields", () => {
    class Numbered extends RDD<number> {
      state = { next: 0 };
      constructor(parent: RDD<number>) {
        super(parent.context, [new OneToOneDependency(parent)]);
      }
      getPartitions() {
        return this.firstParent().partitions;
      }
      compute(split: Partition, context: TaskContext) {
        return this.firstParent()
          .iterator(split, context)
          .map(() => this.state.next++);
      }
    }
    expect(new Numbered(sc.parallelize(range(0, 4), 2)).collect()).toEqual([0, 1, 0, 1]);
  });
});

test("a large value is shared by an executor's tasks, but not with the driver or the next job", () => {
  const list = upTo(100_000);
  const grow = () => each(() => list.push(0) - 100_000);
  expect([grow(), grow(), list.length]).toEqual([[1, 2, 3], [1, 2, 3], 100_000]);
});

test("variables are read when the job starts, and only those that the function names", () => {
  let factor = 2;
  const unsendable = new WeakMap();
  const scaled = sc.parallelize([1]).map((n) => n * factor);
  const before = scaled.first();
  factor = 3;
  expect([before, scaled.first(), (() => unsendable.has(scaled))()]).toEqual([2, 3, false]);
});

describe("what cannot be sent is named", () => {
  class Account {
    #balance = 1;
    balance() {
      return this.#balance;
    }
  }

  test.each([
    ["a context", sc, "only the driver can use a SparkContext"],
    ["a promise", Promise.resolve(), "it is a Promise"],
    ["a stream", new PassThrough(), "a PassThrough belongs to the thread"],
    ["a proxy", new Proxy({}, {}), "it is a Proxy"],
    ["an iterator", [1].values(), "it is an iterator"],
    ["a formatter", new Intl.NumberFormat(), "a NumberFormat belongs to the thread"],
    ["#private state", new Account(), "class Account has #private fields"],
  ])("%s", (_, value, reason) => {
    const options = { held: value };
    const jobs = sc.statusTracker.getJobs().length;
    expect(() => each(() => Boolean(options))).toThrow(
      `Task not serializable: \`options.held\` cannot be sent to the executors, because ${reason}`,
    );
    expect(sc.statusTracker.getJobs()).toHaveLength(jobs);
  });

  test("a static #private field, whose value cannot be read", () => {
    class Rates {
      static #rate = 1;
      static set(rate: number) {
        Rates.#rate = rate;
      }
      static apply(n: number) {
        return n * Rates.#rate;
      }
    }
    Rates.set(2);
    expect(() => each((n) => Rates.apply(n))).toThrow(/`Rates` cannot be sent .* #rate/);
  });

  test("`this` in an arrow function", () => {
    const scaler = {
      factor: 2,
      run() {
        return each((n) => n * this.factor);
      },
    };
    expect(() => scaler.run()).toThrow("arrow function that uses `this`");
  });

  test("an RDD inside a function", () => {
    const inner = sc.parallelize([1]);
    expect(() => each(() => inner.count())).toThrow("This RDD lacks a SparkContext");
  });
});
