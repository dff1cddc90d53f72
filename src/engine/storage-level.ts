import { IllegalArgumentException } from "./errors.js";
import { SHOW } from "./values/protocols.js";

/** Where a persisted RDD's partitions are kept. They are bytes at every level, so `deserialized` changes nothing. */
export class StorageLevel {
  static readonly NONE = new StorageLevel(false, false, false, false);
  static readonly DISK_ONLY = new StorageLevel(true, false, false, false);
  static readonly DISK_ONLY_2 = new StorageLevel(true, false, false, false, 2);
  static readonly DISK_ONLY_3 = new StorageLevel(true, false, false, false, 3);
  static readonly MEMORY_ONLY = new StorageLevel(false, true, false, true);
  static readonly MEMORY_ONLY_2 = new StorageLevel(false, true, false, true, 2);
  static readonly MEMORY_ONLY_SER = new StorageLevel(false, true, false, false);
  static readonly MEMORY_ONLY_SER_2 = new StorageLevel(false, true, false, false, 2);
  static readonly MEMORY_AND_DISK = new StorageLevel(true, true, false, true);
  static readonly MEMORY_AND_DISK_2 = new StorageLevel(true, true, false, true, 2);
  static readonly MEMORY_AND_DISK_SER = new StorageLevel(true, true, false, false);
  static readonly MEMORY_AND_DISK_SER_2 = new StorageLevel(true, true, false, false, 2);
  static readonly OFF_HEAP = new StorageLevel(true, true, true, false);

  constructor(
    readonly useDisk: boolean,
    readonly useMemory: boolean,
    readonly useOffHeap: boolean,
    readonly deserialized: boolean,
    readonly replication: number = 1,
  ) {}

  static fromString(name: string): StorageLevel {
    const level: unknown = Reflect.get(StorageLevel, name);
    if (level instanceof StorageLevel) return level;
    throw new IllegalArgumentException(`Invalid StorageLevel: ${name}`);
  }

  get isValid(): boolean {
    return (this.useMemory || this.useDisk) && this.replication > 0;
  }

  get description(): string {
    const memory = this.useMemory && (this.useOffHeap ? "Memory (off heap)" : "Memory");
    const form = this.deserialized ? "Deserialized" : "Serialized";
    return [this.useDisk && "Disk", memory, form, `${this.replication}x Replicated`].filter(Boolean).join(" ");
  }

  toString(): string {
    const places = [this.useDisk && "disk", this.useMemory && "memory", this.useOffHeap && "offheap"];
    return `StorageLevel(${[...places, this.deserialized && "deserialized", `${this.replication} replicas`].filter(Boolean).join(", ")})`;
  }

  [SHOW](): string {
    return this.toString();
  }
}
