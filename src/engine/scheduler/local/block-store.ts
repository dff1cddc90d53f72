import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { CachePlacement } from "../../executor/host.js";
import { isIntact } from "../../io/scratch.js";
import type { MemoryBudget } from "../../settings.js";
import type { Storage } from "../backend.js";
import type {
  Block,
  BlockStatus,
  BucketedBlock,
  ExecutorId,
  Holding,
  ShuffleRef,
  StorageKey,
  StoredAmount,
} from "../protocol.js";

interface Entry {
  readonly key: StorageKey;
  readonly partition: number;
  block: Block;
  /** The block is lost with the last of these. It counts against the first one's budget. */
  holders: ExecutorId[];
  /** How a cached block may be kept. A map output has none. */
  readonly placement?: CachePlacement;
  readonly isForInspection?: boolean;
}

/** Every executor's cached blocks and map outputs. They outlive a thread that is stopped, but not a dead executor. */
export class BlockStore implements Storage {
  private readonly entries = new Map<StorageKey, Map<number, Entry>>();
  /** Cached blocks in memory, least recently used first. */
  private readonly recency = new Set<Entry>();
  private readonly memoryUsed = { cache: new Map<ExecutorId, number>(), shuffle: new Map<ExecutorId, number>() };
  /** The cache memory that each RDD has on each executor. */
  private readonly memoryOfRDD = new Map<string, number>();
  private bytes = 0;
  private evictions = 0;

  constructor(
    private readonly budget: MemoryBudget,
    private readonly scratch: string,
    private readonly memoryFreed: (bytes: number) => void,
  ) {}

  totalBytes(): number {
    return this.bytes;
  }

  isComplete({ key, numMaps }: ShuffleRef): boolean {
    return (this.entries.get(key)?.size ?? 0) === numMaps;
  }

  missingPartitions({ key, numMaps }: ShuffleRef): number[] {
    const present = this.entries.get(key);
    const missing: number[] = [];
    for (let partition = 0; partition < numMaps; partition++) if (!present?.has(partition)) missing.push(partition);
    return missing;
  }

  mapOutputs({ key, numMaps }: ShuffleRef): (BucketedBlock | undefined)[] {
    return Array.from(
      { length: numMaps },
      (_, map) => this.entries.get(key)?.get(map)?.block as BucketedBlock | undefined,
    );
  }

  reducersWithData(shuffle: ShuffleRef): number[] {
    if (!this.isComplete(shuffle)) return [];
    return [...new Set(this.mapOutputs(shuffle).flatMap((output) => [...output!.index.filter((_, i) => i % 3 === 0)]))];
  }

  holdersOf(key: StorageKey, partition: number): readonly ExecutorId[] {
    return this.entries.get(key)?.get(partition)?.holders ?? [];
  }

  blocks(key: StorageKey): BlockStatus[] {
    return [...(this.entries.get(key)?.values() ?? [])]
      .filter(({ isForInspection }) => !isForInspection)
      .map(({ partition, block, holders }) => ({
        partition,
        size: block.size,
        isInMemory: !block.file,
        executors: holders,
      }))
      .sort((a, b) => a.partition - b.partition);
  }

  holdings(): Holding[] {
    const holdings = new Map<StorageKey, Holding>();
    for (const { key, block, holders, placement, isForInspection } of this.allEntries()) {
      if (isForInspection) continue;
      if (!holdings.has(key))
        holdings.set(key, { key, isCache: placement !== undefined, ...NOTHING, shares: new Map() });
      const holding = holdings.get(key)!;
      Object.assign(holding, withBlock(holding, block));
      for (const holder of holders) holding.shares.set(holder, withBlock(holding.shares.get(holder), block));
    }
    return [...holdings.values()];
  }

  shuffleRoom(executor: ExecutorId): number {
    return this.budget.shuffle - (this.memoryUsed.shuffle.get(executor) ?? 0);
  }

  /** The most memory that a new block of `key` can have. As in Spark, it never evicts a block of its own RDD. */
  cacheRoom(executor: ExecutorId, key: StorageKey): number {
    return this.budget.cache - (this.memoryOfRDD.get(`${executor}/${key}`) ?? 0);
  }

  getCached(key: StorageKey, partition: number, countsAsUse: boolean): Block | undefined {
    const entry = this.entries.get(key)?.get(partition);
    if (entry && countsAsUse && this.recency.delete(entry)) this.recency.add(entry);
    return entry?.block;
  }

  putCached(key: StorageKey, partition: number, block: Block, holders: ExecutorId[], placement: CachePlacement): void {
    this.put({ key, partition, block, holders, placement });
    for (const entry of this.recency) {
      if ((this.memoryUsed.cache.get(holders[0]) ?? 0) <= this.budget.cache) break;
      if (entry.holders[0] === holders[0] && entry.key !== key) this.evict(entry);
    }
  }

  putMapOutput(key: StorageKey, partition: number, block: Block, holder: ExecutorId, isForInspection: boolean): void {
    this.put({ key, partition, block, holders: [holder], isForInspection });
  }

  drop(key: StorageKey, partition?: number): void {
    const entries = this.entries.get(key);
    const chosen = partition === undefined ? [...(entries?.values() ?? [])] : [entries?.get(partition)];
    for (const entry of chosen) if (entry) this.remove(entry);
  }

  dropUnreadable(key: StorageKey): void {
    for (const entry of [...(this.entries.get(key)?.values() ?? [])]) if (!isIntact(entry.block)) this.remove(entry);
  }

  retainOnly(keys: readonly StorageKey[]): void {
    const retained = new Set(keys);
    for (const key of this.entries.keys()) if (!retained.has(key)) this.drop(key);
  }

  dropInspectionOutputs(): void {
    for (const entry of this.allEntries()) if (entry.isForInspection) this.remove(entry);
  }

  loseExecutor(executor: ExecutorId): void {
    for (const entry of this.allEntries()) {
      const others = entry.holders.filter((holder) => holder !== executor);
      if (others.length === 0) this.remove(entry);
      else if (others.length < entry.holders.length) this.change(entry, { holders: others });
    }
  }

  private allEntries(): Entry[] {
    return [...this.entries.values()].flatMap((entries) => [...entries.values()]);
  }

  private put(entry: Entry): void {
    // Two jobs may make the same block at once. The first copy stays, since a task may be reading it.
    if (this.entries.get(entry.key)?.has(entry.partition)) return this.discard(entry.block);
    if (!this.entries.has(entry.key)) this.entries.set(entry.key, new Map());
    this.entries.get(entry.key)!.set(entry.partition, entry);
    this.account(entry, 1);
  }

  private remove(entry: Entry): void {
    const siblings = this.entries.get(entry.key)!;
    siblings.delete(entry.partition);
    if (siblings.size === 0) this.entries.delete(entry.key);
    this.account(entry, -1);
    this.discard(entry.block);
  }

  private change(entry: Entry, changes: Partial<Entry>): void {
    this.account(entry, -1);
    this.account(Object.assign(entry, changes), 1);
  }

  private discard({ file, size }: Block): void {
    if (file) rmSync(file, { force: true });
    else this.memoryFreed(size);
  }

  private evict(entry: Entry): void {
    if (!entry.placement?.useDisk) return this.remove(entry);
    const { block } = entry;
    const file = join(this.scratch, `evicted-${this.evictions++}`);
    try {
      writeFileSync(file, block.bytes!, { mode: 0o600 });
    } catch {
      // With no room on disk either, the block is lost, and lineage brings it back.
      rmSync(file, { force: true });
      return this.remove(entry);
    }
    this.change(entry, { block: { size: block.size, file } });
    this.discard(block);
  }

  private account(entry: Entry, sign: 1 | -1): void {
    const { key, block, holders, placement } = entry;
    this.bytes += sign * block.size;
    if (block.file) return;
    const used = placement ? this.memoryUsed.cache : this.memoryUsed.shuffle;
    addTo(used, holders[0], sign * block.size);
    if (!placement) return;
    addTo(this.memoryOfRDD, `${holders[0]}/${key}`, sign * block.size);
    if (sign > 0) this.recency.add(entry);
    else this.recency.delete(entry);
  }
}

const NOTHING: StoredAmount = { blocks: 0, memoryBytes: 0, diskBytes: 0 };

function withBlock({ blocks, memoryBytes, diskBytes }: StoredAmount = NOTHING, { file, size }: Block): StoredAmount {
  return { blocks: blocks + 1, memoryBytes: memoryBytes + (file ? 0 : size), diskBytes: diskBytes + (file ? size : 0) };
}

function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  const total = (totals.get(key) ?? 0) + amount;
  if (total === 0) totals.delete(key);
  else totals.set(key, total);
}
