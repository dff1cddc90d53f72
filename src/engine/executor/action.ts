import { naming } from "../closure/naming.js";
import { SparkException } from "../errors.js";
import { resultTooLarge } from "../scheduler/limits.js";
import { ChunkWriter } from "../values/encoder.js";
import type { RecordIterator } from "../values/record-iterator.js";
import type { Sink } from "./pipeline.js";
import type { TaskContext } from "./task-context.js";

export interface Collector<T, Result> extends Sink<T> {
  result(): Result;
}

/** What a job does with each partition. Having records pushed into it is faster than pulling them. */
export type Action<T, Result> =
  | { readonly into: (context: TaskContext) => Collector<T, Result> }
  | { readonly over: (records: RecordIterator<T>, context: TaskContext) => Result | Promise<Result> };

/** A task's result that is a list of records, encoded as they came. The driver sees an array. */
export class EncodedList {
  constructor(readonly chunks: Buffer[]) {}
}

/** Collects up to `limit` records. */
export class ListCollector<T> implements Collector<T, T[]> {
  private readonly chunks: Buffer[] = [];
  private readonly writer: ChunkWriter;
  private count = 0;

  constructor(
    private readonly limit: number,
    context: TaskContext,
  ) {
    const { maxResultSize } = context.host.settings;
    let bytes = 0;
    this.writer = new ChunkWriter(naming, (chunk) => {
      if ((bytes += chunk.length) > maxResultSize) throw new SparkException(resultTooLarge(maxResultSize));
      this.chunks.push(chunk);
    });
  }

  push(record: T): boolean {
    this.writer.push(record);
    return ++this.count >= this.limit;
  }

  result(): T[] {
    this.writer.flush();
    return new EncodedList(this.chunks) as unknown as T[];
  }
}
