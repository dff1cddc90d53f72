import { UnsupportedOperationException } from "../errors.js";
import { fusedLoop } from "./fused-loop.js";
import type { Origin, TaskContext } from "./task-context.js";

/** Takes records one by one. It returns true when it wants no more. */
export interface Sink<T> {
  push(record: T): boolean | void;
  /** Asked before each batch, so that it can stop the loop even while a filter lets nothing through. */
  isOutOfTime?(): boolean;
}

export type StepKind = "map" | "filter" | "flatMap" | "mapValues" | "flatMapValues" | "keyBy" | "keys" | "values";

/** An operation on one record at a time. */
export interface Step {
  readonly kind: StepKind;
  readonly f?: (input: never) => unknown;
  readonly isAsync?: boolean;
  readonly origin?: Origin;
}

/** Records that come in arrays, which a loop reads much faster than an iterator. */
export class Batches<T> implements Iterable<T> {
  constructor(readonly batches: Iterable<readonly T[]>) {}

  *[Symbol.iterator](): Iterator<T> {
    for (const batch of this.batches) yield* batch;
  }
}

export function* batchesOf<T>(records: Iterable<T>): Generator<readonly T[]> {
  if (records instanceof Batches) return yield* (records as Batches<T>).batches;
  if (Array.isArray(records)) return yield records;
  // Reading ahead would run the source's side effects too early, so each record is a batch.
  const single = new Array<T>(1);
  for (single[0] of records) yield single;
}

/** V8 does not optimize very long functions, so a longer chain is cut in pieces. */
const MAX_FUSED_STEPS = 40;

/** A source, and the steps that each of its records goes through before the next one is read. */
class Pipeline<T> implements Iterable<T> {
  constructor(
    readonly source: Iterable<unknown>,
    readonly steps: Step[],
    private readonly context: TaskContext,
  ) {}

  get isAsync(): boolean {
    return this.steps.some(({ isAsync }) => isAsync);
  }

  [Symbol.iterator](): Iterator<T> {
    if (this.isAsync) {
      throw new UnsupportedOperationException(
        "An async function cannot be awaited here: an RDD reads a partition that its dependencies do not name",
      );
    }
    return fusedLoop("pull", this.steps)(batchesOf(this.source), this.steps, this.context) as Iterator<T>;
  }

  drain(sink: Sink<T>, origin: Origin | undefined): void {
    const loop = fusedLoop("push", this.steps, sink);
    for (const batch of batchesOf(this.source)) {
      if (sink.isOutOfTime?.() || loop(batch, this.steps, this.context, sink, origin)) return;
      this.context.killTaskIfInterrupted();
    }
  }

  async drainAsync(sink: Sink<T>, origin: Origin | undefined): Promise<void> {
    const loop = fusedLoop("await", this.steps, sink);
    for (const batch of batchesOf(this.source))
      if (sink.isOutOfTime?.() || (await loop(batch, this.steps, this.context, sink, origin))) return;
  }
}

/** The records after one more step. Steps that follow each other run in one loop. */
export function through<T>(records: Iterable<unknown>, step: Step, context: TaskContext): Iterable<T> {
  const canFuse = records instanceof Pipeline && (records.steps.length < MAX_FUSED_STEPS || records.isAsync);
  return canFuse
    ? new Pipeline(records.source, [...records.steps, step], context)
    : new Pipeline(records, [step], context);
}

/** Pushes records into a sink until either is done. It gives a promise only if a step is async. */
export function drain<T>(
  records: Iterable<T>,
  sink: Sink<T>,
  context: TaskContext,
  origin?: Origin,
): void | Promise<void> {
  const pipeline = records instanceof Pipeline ? (records as Pipeline<T>) : new Pipeline<T>(records, [], context);
  return pipeline.isAsync ? pipeline.drainAsync(sink, origin) : pipeline.drain(sink, origin);
}
