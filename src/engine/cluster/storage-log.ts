import type { BlockStatus, ExecutorId, Holding, ShuffleRef, StorageKey, StoredAmount } from "../scheduler/protocol.js";

interface Copy {
  readonly size: number;
  readonly isInMemory: boolean;
  /** For a map output: the reducers that it has records for. */
  readonly reducers?: readonly number[];
}

interface Store {
  readonly isCache: boolean;
  readonly partitions: Map<number, Map<ExecutorId, Copy>>;
}

const nothing = (): StoredAmount => ({ blocks: 0, memoryBytes: 0, diskBytes: 0 });

function count(amount: StoredAmount, { size, isInMemory }: Copy): StoredAmount {
  amount.blocks++;
  amount[isInMemory ? "memoryBytes" : "diskBytes"] += size;
  return amount;
}

/** What Spark has said that its executors store. It is for commands to show: Spark decides by its own records. */
export class StorageLog {
  private readonly stores = new Map<StorageKey, Store>();

  /** With no copy, the executor has dropped it. */
  note(key: StorageKey, isCache: boolean, partition: number, executor: ExecutorId, copy: Copy | undefined): void {
    if (!this.stores.has(key)) this.stores.set(key, { isCache, partitions: new Map() });
    const { partitions } = this.stores.get(key)!;
    const copies = (isCache && partitions.get(partition)) || new Map<ExecutorId, Copy>();
    if (copy) copies.set(executor, copy);
    else copies.delete(executor);
    if (copies.size > 0) partitions.set(partition, copies);
    else partitions.delete(partition);
  }

  drop(key: StorageKey): void {
    this.stores.delete(key);
  }

  loseExecutor(executor: ExecutorId): void {
    for (const { partitions } of this.stores.values())
      for (const [partition, copies] of partitions)
        if (copies.delete(executor) && copies.size === 0) partitions.delete(partition);
  }

  blocks(key: StorageKey): BlockStatus[] {
    return [...(this.stores.get(key)?.partitions ?? [])]
      .map(([partition, copies]) => {
        const [{ size, isInMemory }] = copies.values();
        return { partition, size, isInMemory, executors: [...copies.keys()] };
      })
      .sort((a, b) => a.partition - b.partition);
  }

  reducersWithData({ key, numMaps }: ShuffleRef): number[] {
    const outputs = [...(this.stores.get(key)?.partitions.values() ?? [])].flatMap((copies) => [...copies.values()]);
    return outputs.length < numMaps ? [] : [...new Set(outputs.flatMap(({ reducers = [] }) => reducers))];
  }

  holdings(): Holding[] {
    return [...this.stores].flatMap(([key, { isCache, partitions }]) => {
      const holding: Holding = { key, isCache, ...nothing(), shares: new Map() };
      for (const copies of partitions.values()) {
        count(holding, copies.values().next().value!);
        for (const [id, copy] of copies) holding.shares.set(id, count(holding.shares.get(id) ?? nothing(), copy));
      }
      return holding.blocks > 0 ? [holding] : [];
    });
  }

  totalBytes(): number {
    return this.holdings().reduce((sum, { memoryBytes, diskBytes }) => sum + memoryBytes + diskBytes, 0);
  }
}
