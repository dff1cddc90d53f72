import { UnsupportedOperationException } from "../errors.js";
import type { Layout } from "../values/layout.js";
import { Rows } from "../values/rows.js";
import { fusedLoop, type Loop } from "./fused-loop.js";
import type { Origin, TaskContext } from "./task-context.js";

/** Takes records one by one. It returns true when it wants no more. */
export interface Sink<T> {
  push(record: T): boolean | void;
  /** Asked before each batch, so that it can stop the loop even while a filter lets nothing through. */
  isOutOfTime?(): boolean;
}

/** Takes pairs, by code that becomes part of the loop, so that no pair need be made. */
export interface PairSink {
  /** A statement that hands `key` and `value` to `sink`. */
  readonly pairCode: string;
  /** The user's function that this code calls, if any. */
  readonly callee?: unknown;
}

const isOutOfTime = (sink: Sink<never> | PairSink): boolean => "push" in sink && sink.isOutOfTime?.() === true;

export type StepKind = "map" | "filter" | "flatMap" | "mapValues" | "flatMapValues" | "keyBy" | "keys" | "values";

/** An operation on one record at a time. */
export interface Step {
  readonly kind: StepKind;
  readonly f?: (input: never) => unknown;
  readonly isAsync?: boolean;
  readonly origin?: Origin;
}

export type Batch<T> = readonly T[] | Rows<T>;

const arrayOf = <T>(batch: Batch<T>): readonly T[] => (batch instanceof Rows ? batch.toArray() : batch);

/** Records that come in batches, which a loop reads much faster than an iterator. */
export class Batches<T> implements Iterable<T> {
  constructor(readonly batches: Iterable<Batch<T>>) {}

  *[Symbol.iterator](): Iterator<T> {
    for (const batch of this.batches) yield* arrayOf(batch);
  }
}

function* arraysOf<T>(records: Iterable<T>): Generator<readonly T[]> {
  for (const batch of batchesOf(records)) yield arrayOf(batch);
}

export function* batchesOf<T>(records: Iterable<T>): Generator<Batch<T>> {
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
    return fusedLoop("pull", this.steps)(arraysOf(this.source), this.steps, this.context) as Iterator<T>;
  }

  drain(sink: Sink<T> | PairSink, origin: Origin | undefined): void {
    let loop: Loop | undefined;
    let layout: Layout | undefined;
    for (const batch of batchesOf(this.source)) {
      const own = batch instanceof Rows ? batch.layout : undefined;
      if (!loop || own !== layout) loop = fusedLoop("push", this.steps, sink, (layout = own));
      if (isOutOfTime(sink) || loop(batch, this.steps, this.context, sink, origin)) return;
      this.context.killTaskIfInterrupted();
    }
  }

  async drainAsync(sink: Sink<T> | PairSink, origin: Origin | undefined): Promise<void> {
    const loop = fusedLoop("await", this.steps, sink);
    for (const batch of arraysOf(this.source))
      if (isOutOfTime(sink) || (await loop(batch, this.steps, this.context, sink, origin))) return;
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
  sink: Sink<T> | PairSink,
  context: TaskContext,
  origin?: Origin,
): void | Promise<void> {
  const pipeline = records instanceof Pipeline ? (records as Pipeline<T>) : new Pipeline<T>(records, [], context);
  return pipeline.isAsync ? pipeline.drainAsync(sink, origin) : pipeline.drain(sink, origin);
}
