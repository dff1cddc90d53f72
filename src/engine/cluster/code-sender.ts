import type { Bridge } from "./bridge.js";
import { addEngine, ModuleFinder } from "./module-files.js";
import { Parcels } from "./parcel.js";
import type { ShippedStage, StageNode } from "./protocol.js";
import { bundle, cut } from "./wire.js";

/** A smaller blob goes with each stage that has it. */
const MIN_SHARED_BYTES = 64 * 1024;
const MAX_KEPT_BYTES = 256 * 2 ** 20;
const MAX_KEPT_BLOBS = 100;

/** Gives Spark a stage's code, and ahead of it what that needs and Spark lacks: files, and large values. */
export class CodeSender {
  private readonly parcels = new Parcels();
  private readonly modules = new ModuleFinder(this.parcels);
  /** The sizes of the blobs that Spark has broadcast, least recently used first. */
  private readonly kept = new Map<string, number>();
  private count = 0;

  constructor(private readonly bridge: Bridge) {}

  sendEngine(): void {
    addEngine(this.parcels);
    this.sendParcel();
  }

  sendStage({ code, ...node }: StageNode, stageId: number, order: object): void {
    const heading = { stageId, numPartitions: node.numPartitions };
    const [shared, parts] = [new Set<string>(), [] as Uint8Array[]];
    let stage: ShippedStage;
    if (typeof code === "string") {
      stage = { ...heading, unpackable: code };
    } else {
      const { blobKeys, ...packed } = code;
      this.modules.addModulesOf(code);
      this.sendParcel();
      const blobs = packed.blobs.map((bytes, i) => {
        if (blobKeys[i] === undefined || bytes.length < MIN_SHARED_BYTES) return parts.push(bytes) - 1;
        const key = `blob-${blobKeys[i]}`;
        this.share(key, bytes);
        shared.add(key);
        return key;
      });
      stage = { ...heading, ...packed, blobs };
    }
    this.bridge.send({ ...node, ...order, code: `code-${this.count++}`, blobs: [...shared] }, bundle(stage, parts));
    this.forgetOldBlobs(shared);
  }

  private sendParcel(): void {
    const parcel = this.parcels.seal();
    if (parcel) this.bridge.send({ type: "parcel", key: `parcel-${this.count++}` }, cut(parcel));
  }

  private share(key: string, bytes: Uint8Array): void {
    if (!this.kept.delete(key)) this.bridge.send({ type: "blob", key }, bundle(null, [bytes]));
    this.kept.set(key, bytes.length);
  }

  /** A stage that has one keeps it. */
  private forgetOldBlobs(inUse: ReadonlySet<string>): void {
    let total = [...this.kept.values()].reduce((sum, size) => sum + size, 0);
    for (const [key, size] of this.kept) {
      if (inUse.has(key) || (total <= MAX_KEPT_BYTES && this.kept.size <= MAX_KEPT_BLOBS)) return;
      this.bridge.send({ type: "forgetBlob", key });
      this.kept.delete(key);
      total -= size;
    }
  }
}
