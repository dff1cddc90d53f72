import type { ExecutorId } from "./protocol.js";

class Fifo<T> {
  private readonly items: T[] = [];
  private next = 0;

  push(item: T): void {
    this.items.push(item);
  }

  shift(): T | undefined {
    return this.next < this.items.length ? this.items[this.next++] : undefined;
  }
}

/** Tasks that wait for an executor, in order, each perhaps with one that it prefers. */
export class TaskQueue<T> {
  private readonly byPreference = new Map<ExecutorId | undefined, Fifo<T>>();
  /** Retries go first, because later partitions' output waits for theirs. */
  private readonly urgent: T[] = [];

  push(task: T, preferred: ExecutorId | undefined): void {
    if (!this.byPreference.has(preferred)) this.byPreference.set(preferred, new Fifo());
    this.byPreference.get(preferred)!.push(task);
  }

  pushFirst(task: T): void {
    this.urgent.push(task);
  }

  /** A task that prefers this executor, or none at all. */
  takeFor(executor: ExecutorId): T | undefined {
    return this.urgent.shift() ?? this.byPreference.get(executor)?.shift() ?? this.byPreference.get(undefined)?.shift();
  }

  /** Any task. Every thread can read every block, so waiting for a busy executor gains nothing. */
  takeAny(): T | undefined {
    let task = this.urgent.shift();
    for (const queue of this.byPreference.values()) task ??= queue.shift();
    return task;
  }
}
