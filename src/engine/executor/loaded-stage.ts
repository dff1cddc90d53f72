import { AccumulatorV2 } from "../accumulators.js";
import { naming } from "../closure/naming.js";
import type { Packed } from "../closure/packed.js";
import { Unpacker } from "../closure/unpack.js";
import { explainWriteError } from "../io/files.js";
import { adoptMounts } from "../io/remote/mounts.js";
import type { RDD } from "../rdd/rdd.js";
import type { Failure, StorageKey, Task, TaskOutcome, TaskResult } from "../scheduler/protocol.js";
import { encodeValue } from "../values/encoder.js";
import { preview } from "../values/format.js";
import { RecordIterator } from "../values/record-iterator.js";
import { EncodedList, type Action } from "./action.js";
import { awaitAhead } from "./await-ahead.js";
import type { ExecutorHost } from "./host.js";
import { drain } from "./pipeline.js";
import { ShuffleWriter, type ShuffleIndex, type ShuffleSpec } from "./shuffle.js";
import { TaskContext, TaskKilledException, type Origin } from "./task-context.js";

/** What a stage does with each partition of its RDD: write it to a shuffle, or give it to an action. */
export type StageCode = { readonly rdd: RDD<unknown>; readonly origin: Origin; readonly awaits: boolean } & (
  { readonly shuffle: ShuffleSpec } | { readonly action: Action<unknown, unknown> }
);

interface Revived {
  readonly code: StageCode;
  readonly accumulators: AccumulatorV2<unknown, unknown>[];
}

type Product = Pick<Extract<TaskOutcome, { kind: "succeeded" }>, "result" | "mapOutput">;

/** A stage's code on one executor, ready to run the stage's tasks. */
export class LoadedStage {
  private unpacker: Unpacker | undefined;
  private shuffles = { stageAttempt: 0, indexes: new Map<StorageKey, ShuffleIndex>() };

  constructor(
    private readonly packed: Packed,
    private readonly host: ExecutorHost,
  ) {}

  async run(task: Task, shuffleRoom: number): Promise<TaskOutcome> {
    if (task.stageAttempt !== this.shuffles.stageAttempt)
      this.shuffles = { stageAttempt: task.stageAttempt, indexes: new Map() };
    adoptMounts(task.job.mounts);
    const context = new TaskContext(task, this.host, this.shuffles.indexes);
    try {
      const { code, accumulators } = await this.revive();
      const product = await context.run(() => produce(code, context, shuffleRoom));
      context.requireWholeInput();
      const counts = accumulators.length > 0 && !task.job.isInspection;
      const updates = counts ? encodeValue(accumulators, naming) : undefined;
      return { kind: "succeeded", ...product, accumulators: updates, metrics: context.metrics };
    } catch (error) {
      if (error instanceof TaskKilledException) return { kind: "cancelled" };
      if (context.lostShuffle !== undefined) return { kind: "fetchFailed", shuffle: context.lostShuffle };
      return { kind: "failed", failure: describeFailure(error, context) };
    }
  }

  /** As in Spark, each task starts from the variables as the driver had them, whatever an earlier task did to them. */
  private async revive(): Promise<Revived> {
    this.unpacker ??= await Unpacker.load(this.packed);
    const { root, copies } = this.unpacker.unpack();
    return { code: root as StageCode, accumulators: copies.filter((value) => value instanceof AccumulatorV2) };
  }
}

async function produce(code: StageCode, context: TaskContext, shuffleRoom: number): Promise<Product> {
  const { rdd, origin } = code;
  const index = context.partitionId();
  const isPulled = "action" in code && "over" in code.action;
  if (code.awaits) await awaitAhead(rdd, index, context, !isPulled);
  try {
    const records = rdd.recordsAt(index, context);
    if ("shuffle" in code) {
      const writer = new ShuffleWriter(code.shuffle, context, shuffleRoom);
      await drain(records, writer.sink, context, origin);
      return { mapOutput: writer.finish() };
    }
    const { action } = code;
    if ("over" in action) return { result: encodeResult(await action.over(new RecordIterator(records), context)) };
    const collector = action.into(context);
    await drain(records, collector, context, origin);
    return { result: encodeResult(collector.result()) };
  } catch (error) {
    context.blame(error, origin);
    throw error;
  }
}

function encodeResult(result: unknown): TaskResult {
  if (result instanceof EncodedList) return { chunks: result.chunks, isList: true };
  return { chunks: [encodeValue(result, naming)], isList: false };
}

export function describeFailure(thrown: unknown, { blamed, host }: TaskContext): Failure {
  const error = explainWriteError(thrown, `the scratch folder in ${host.settings.localDirectory} (spark.local.dir)`);
  const { origin, record } = blamed && blamed.error === thrown ? blamed : { origin: undefined, record: undefined };
  const details = { origin: origin?.site, record: record && preview(record[0], origin?.input) };
  if (error instanceof Error)
    return { name: String(error.name), message: String(error.message), stack: error.stack?.toString(), ...details };
  return { name: "Uncaught", message: preview(error), ...details };
}
