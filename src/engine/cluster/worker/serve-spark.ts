import { rmSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { workerData } from "node:worker_threads";
import { withoutMirror } from "../../closure/mirror.js";
import { speedUpBuiltIns } from "../../executor/fast-built-ins.js";
import { LoadedStage } from "../../executor/loaded-stage.js";
import { TaskOutput } from "../../executor/task-output.js";
import type { Failure, Printed, Task, TaskOutcome } from "../../scheduler/protocol.js";
import type { Settings } from "../../settings.js";
import type { ShippedStage, TaskReport } from "../protocol.js";
import { bundle, unbundle } from "../wire.js";
import { Channel } from "./channel.js";
import { piecesOfMapOutput, SparkHost } from "./spark-host.js";

export interface WorkerThreadData {
  readonly settings: Settings;
  readonly scratch: string;
  /** Not 0 once the running task should stop. */
  readonly cancellation: Int32Array;
}

/** The JVM's order to run a task. `job` is JSON, and `code` is the key of a blob. */
type Order = Pick<Task, "id" | "stageAttempt" | "partition" | "attempt"> & { job: string; code: string };

/** What a task prints travels with its report, in the memory of Spark's driver. */
const MAX_PRINTED_CHARACTERS = 2 ** 20;
/** The coalescer asks which reducers have records only where there are fewer than this. */
const MAX_LISTED_REDUCERS = 1000;
const MAX_KEPT_STAGES = 2;
const MAX_KEPT_BLOBS = 8;

/** Finds a value or makes it, and forgets the least recently used beyond `limit`. */
function recent<Value>(limit: number, make: (key: string) => Value): (key: string) => Value {
  const kept = new Map<string, Value>();
  return (key) => {
    const value = kept.get(key) ?? make(key);
    kept.delete(key);
    if (kept.set(key, value).size > limit) kept.delete(kept.keys().next().value!);
    return value;
  };
}

/** Keeps the start of what a task prints, and says if there was more. */
class PrintedText {
  private printed: Printed[] = [];
  private characters = 0;
  readonly output = new TaskOutput((batch) => {
    for (const { stream, text } of batch) {
      const room = MAX_PRINTED_CHARACTERS - this.characters;
      if (room > 0) this.printed.push({ stream, text: text.slice(0, room) });
      this.characters += text.length;
    }
  });

  take(partition: number): Printed[] {
    this.output.flush();
    const { printed, characters } = this;
    [this.printed, this.characters] = [[], 0];
    if (characters <= MAX_PRINTED_CHARACTERS) return printed;
    const text = `\nwarning: partition ${partition} printed ${characters} characters, and a task on Spark shows its first ${MAX_PRINTED_CHARACTERS}\n`;
    return [...printed, { stream: "stderr", text }];
  }
}

/** The life of a worker's task thread: it runs the tasks that the executor's JVM sends, one at a time. */
export async function serveSpark(): Promise<void> {
  const { settings, scratch, cancellation } = workerData as WorkerThreadData;
  const channel = new Channel();
  const host = new SparkHost(channel, settings, scratch, cancellation);
  const text = new PrintedText();
  const fetch = <Value>(key: string): [Value, Uint8Array[]] => unbundle(channel.ask({ type: "blob", key })[1]);
  const blobAt = recent(MAX_KEPT_BLOBS, (key) => fetch(key)[1][0]);
  const stageAt = recent(MAX_KEPT_STAGES, (key) => {
    const [stage, parts] = fetch<ShippedStage>(key);
    if ("unpackable" in stage) return stage;
    const { stageId, numPartitions, graph, modules, perTask } = stage;
    const blobs = stage.blobs.map((blob) => (typeof blob === "string" ? blobAt(blob) : parts[blob]));
    return { stageId, numPartitions, loaded: new LoadedStage({ graph, modules, perTask, blobs, blobKeys: [] }, host) };
  });

  async function run({ code, job, ...order }: Order): Promise<TaskOutcome> {
    const stage = stageAt(code);
    if (!("loaded" in stage)) return { kind: "failed", failure: { name: "SparkException", message: stage.unpackable } };
    const { stageId, numPartitions } = stage;
    const task: Task = { ...order, job: JSON.parse(job), stageId, numPartitions, writes: undefined, reads: [] };
    text.output.begin(task.job.isInspection);
    return stage.loaded.run(task, settings.memory.shuffle);
  }

  function fail(cause: Failure, printed: Printed[]): void {
    const failure: Failure = JSON.parse(withoutMirror(JSON.stringify(cause)));
    const message = [`${failure.name}: ${failure.message}`, failure.origin].filter(Boolean).join(" in ");
    channel.send({ type: "failed", message, isReusable: true }, bundle({ failure, printed } satisfies TaskReport));
  }

  speedUpBuiltIns();
  for (;;) {
    const order = channel.receiveBare<Order>();
    const startedAt = performance.now();
    // The pipe does not keep the event loop alive, and a task may await what never comes until it is cancelled.
    const keepAlive = setInterval(() => {}, 2 ** 30);
    const outcome = await run(order);
    // Lets finalizers run, and a promise that the task left rejected count against this task and not the next.
    await setImmediate();
    clearInterval(keepAlive);
    host.forgetTask();
    const printed = text.take(order.partition);
    if (outcome.kind === "cancelled") process.exit();
    if (outcome.kind !== "succeeded") {
      const unreadable = { name: "IOException", message: "A scratch file of the task was lost" };
      fail(outcome.kind === "failed" ? outcome.failure : unreadable, printed);
      continue;
    }
    const { result, mapOutput, accumulators, metrics } = outcome;
    const reducers = new Set(mapOutput?.index.filter((_, i) => i % 3 === 0));
    const report: TaskReport = {
      ...{ printed, metrics, milliseconds: performance.now() - startedAt, hasAccumulators: Boolean(accumulators) },
      ...{ isList: result?.isList, shuffleBytes: mapOutput?.size },
      reducers: reducers.size < MAX_LISTED_REDUCERS ? [...reducers] : undefined,
    };
    channel.send(
      { type: "succeeded" },
      bundle(report, [...(accumulators ? [accumulators] : []), ...(result?.chunks ?? [])]),
    );
    channel.send({ type: "output" }, mapOutput && piecesOfMapOutput(mapOutput, order.partition));
    if (mapOutput?.file) rmSync(mapOutput.file, { force: true });
  }
}
