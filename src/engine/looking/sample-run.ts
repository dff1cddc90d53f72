// Runs a whole lineage on a sample, inside one task. Each RDD's own `compute` and the real shuffle writer do the work,
// one RDD after another; only what they read is replaced, by the records that the step before has made.
import { shippable } from "../closure/registry.js";
import { describeFailure } from "../executor/loaded-stage.js";
import { drain } from "../executor/pipeline.js";
import { ShuffleWriter, type ShuffleSpec } from "../executor/shuffle.js";
import { TaskContext, TaskKilledException } from "../executor/task-context.js";
import { NarrowDependency, OneToOneDependency, type ShuffleDependency } from "../rdd/dependency.js";
import { RDD } from "../rdd/rdd.js";
import { RangeDependency } from "../rdd/union-rdd.js";
import type { BucketedBlock, Failure, StorageKey } from "../scheduler/protocol.js";
import { keyTagOf } from "../values/tag.js";
import { printShort } from "./cells.js";
import type { Flow, FlowNode, FlowStep, Passage, Records } from "./flow-plan.js";
import { describeMoves, reducersOf } from "./sample-shuffle.js";

interface SampleSize {
  readonly partitions: number;
  readonly recordsOfEach: number;
  /** A source with no more records than this is followed whole. */
  readonly whole: number;
}

/** A larger sample is tried if a filter or a join leaves nothing of a smaller one. */
const SAMPLE_SIZES: readonly SampleSize[] = [
  { partitions: 3, recordsOfEach: 2, whole: 12 },
  { partitions: 5, recordsOfEach: 20, whole: 100 },
  { partitions: 10, recordsOfEach: 200, whole: 2000 },
];
/** No larger sample is tried after this many records and partitions in all. */
const MAX_WORK_BEFORE_RETRY = 20_000;
const MAX_RECORDS = 5000;
const MAX_PARTITIONS = 64;
/** A longer lineage than this is allowed fewer records and partitions in each RDD. */
const SHORT_LINEAGE = 100;
const MAX_PARTITIONS_SEARCHED = 10_000;
const MAX_PRINTED = 40;
const MAX_PASSAGES = 12;
const MIN_DROPPED_PASSAGES = 3;

/** The partitions of an RDD that the sample reaches, with their records. */
interface Sample {
  readonly partitions: Map<number, unknown[]>;
  isWhole: boolean;
}

class StepFailed {
  constructor(readonly failure: Failure) {}
}

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

/** The first passages, but not only those of dropped records. */
function chosenPassages(all: readonly Passage[]): Passage[] {
  const [kept, dropped] = [true, false].map((isKept) => all.filter(({ count }) => count > 0 === isKept));
  const someDropped = dropped.slice(0, Math.max(MIN_DROPPED_PASSAGES, MAX_PASSAGES - kept.length));
  const chosen = new Set([...someDropped, ...kept.slice(0, MAX_PASSAGES - someDropped.length)]);
  return all.filter((passage) => chosen.has(passage));
}

function note(records: Records, record: unknown, { tag }: FlowNode): void {
  if (records.count++ < MAX_PRINTED) records.first.push(printShort(record, tag));
}

class SampleRun {
  readonly steps: FlowStep[] = [];
  readonly samples = new Map<FlowNode, Sample>();
  work = 0;
  private readonly maxRecords: number;
  private readonly maxPartitions: number;
  private readonly mapOutputs = new Map<StorageKey, BucketedBlock[]>();

  constructor(
    private readonly size: SampleSize,
    private readonly outer: TaskContext,
    lineageLength: number,
  ) {
    const share = Math.min(1, Math.max(1 / 16, SHORT_LINEAGE / lineageLength));
    [this.maxRecords, this.maxPartitions] = [Math.ceil(share * MAX_RECORDS), Math.ceil(share * MAX_PARTITIONS)];
  }

  async follow(node: FlowNode, position: number): Promise<void> {
    const step: FlowStep = {
      position,
      isWhole: false,
      shuffles: [],
      passages: undefined,
      inputCount: 0,
      partitions: [],
    };
    const sample = node.parents.length === 0 ? await this.sampleOf(node) : await this.transform(node, step);
    this.samples.set(node, sample);
    node.rdd.recordsAt = (index) => sample.partitions.get(index) ?? [];
    if (!node.isShown) return;
    // Printed now, because the next function may change them.
    for (const [partition, records] of sample.partitions) {
      step.partitions.push({ partition, count: 0, first: [] });
      for (const record of records) note(step.partitions.at(-1)!, record, node);
    }
    this.steps.push({ ...step, isWhole: sample.isWhole });
  }

  private async sampleOf(node: FlowNode): Promise<Sample> {
    const { partitions, recordsOfEach, whole } = this.size;
    const count = node.rdd.getNumPartitions();
    const read = new Map<number, unknown[]>();
    const filled: [number, unknown[]][] = [];
    let total = 0;
    for (const index of upTo(Math.min(count, MAX_PARTITIONS_SEARCHED))) {
      if (total > whole && filled.length >= partitions) break;
      const records = await this.compute(node, index, total > whole ? recordsOfEach : whole + 1);
      read.set(index, records);
      if (records.length > 0) filled.push([index, records]);
      total += records.length;
    }
    if (total <= whole && count <= MAX_PARTITIONS) return { partitions: read, isWhole: true };
    const some = filled
      .slice(0, partitions)
      .map(([index, records]) => [index, records.slice(0, recordsOfEach)] as const);
    return { partitions: new Map(some), isWhole: false };
  }

  private async transform(node: FlowNode, step: FlowStep): Promise<Sample> {
    const reached = new Set<number>();
    for (const [position, spec] of node.shuffles.entries()) {
      const indexes = spec ? await this.shuffle(node, position, spec, step) : this.readersOf(node, position);
      for (const index of indexes) reached.add(index);
    }
    const count = node.rdd.getNumPartitions();
    const isWhole = count <= this.maxPartitions && node.parents.every((parent) => this.samples.get(parent)!.isWhole);
    // A function of a whole partition may make records from an empty one.
    const indexes = isWhole ? upTo(count) : [...reached].sort((a, b) => a - b).slice(0, this.maxPartitions);

    const passages: Passage[] | undefined = node.isShown && node.rdd.evaluation().isStep ? [] : undefined;
    const partitions = new Map<number, unknown[]>();
    let room = this.maxRecords;
    for (const index of indexes) {
      if (room === 0) break;
      partitions.set(
        index,
        await (passages ? this.computeTraced(node, index, room, passages) : this.compute(node, index, room)),
      );
      room -= partitions.get(index)!.length;
    }
    if (passages) Object.assign(step, { passages: chosenPassages(passages), inputCount: passages.length });
    return { partitions, isWhole: isWhole && room > 0 };
  }

  /** The partitions that read some of the sample through a narrow dependency. */
  private readersOf({ rdd, parents }: FlowNode, position: number): number[] {
    const dependency = rdd.dependencies[position];
    const { partitions } = this.samples.get(parents[position])!;
    if (dependency instanceof OneToOneDependency) return [...partitions.keys()];
    if (dependency instanceof RangeDependency)
      return [...partitions.keys()].map((index) => index + dependency.outStart);
    return upTo(Math.min(rdd.getNumPartitions(), MAX_PARTITIONS_SEARCHED)).filter(
      (index) =>
        dependency instanceof NarrowDependency && dependency.getParents(index).some((parent) => partitions.has(parent)),
    );
  }

  /** Writes the parent's sample to the shuffle, and gives the reducers that got any of it. */
  private async shuffle(node: FlowNode, position: number, spec: ShuffleSpec, step: FlowStep): Promise<number[]> {
    const parent = node.parents[position];
    const { partitions } = this.samples.get(parent)!;
    const outputs = new Map<number, BucketedBlock>();
    for (const [index, records] of partitions) {
      await this.asTask(parent.rdd, index, async (context) => {
        const writer = new ShuffleWriter(spec, context, Infinity);
        await drain(records, writer.sink, context, { ...node.rdd.origin(), input: parent.tag });
        outputs.set(index, writer.finish());
      });
    }
    this.mapOutputs.set((node.rdd.dependencies[position] as ShuffleDependency).ref.key, [...outputs.values()]);
    if (node.isShown) {
      const given = [...partitions.values()].flat();
      step.shuffles.push({ position, ...describeMoves(spec, keyTagOf(node.tag), given, outputs, this.outer) });
    }
    return [...outputs.values()].flatMap((output) => [...reducersOf(output)]);
  }

  /** A record goes all the way before the next is read, so each output comes from the input that was read last. */
  private async computeTraced(
    node: FlowNode,
    partition: number,
    limit: number,
    passages: Passage[],
  ): Promise<unknown[]> {
    const [parent] = node.parents;
    const { recordsAt } = parent.rdd;
    parent.rdd.recordsAt = function* (index, context) {
      for (const record of recordsAt(index, context)) {
        passages.push({ partition, input: printShort(record, parent.tag), count: 0, first: [] });
        yield record;
      }
    };
    const records = await this.compute(node, partition, limit, (record) => note(passages.at(-1)!, record, node));
    parent.rdd.recordsAt = recordsAt;
    return records;
  }

  private async compute(
    { rdd }: FlowNode,
    index: number,
    limit: number,
    see?: (record: unknown) => void,
  ): Promise<unknown[]> {
    const records: unknown[] = [];
    const sink = { push: (record: unknown) => (see?.(record), records.push(record) >= limit) };
    await this.asTask(rdd, index, async (context) => {
      // A local checkpoint's records are only in the cache.
      const made: Iterable<unknown> | AsyncIterable<unknown> = rdd.persistence.isCheckpointed
        ? RDD.prototype.recordsAt.call(rdd, index, context)
        : await rdd.compute(rdd.partitionAt(index), context);
      if (!(Symbol.asyncIterator in made)) return drain(made, sink, context);
      for await (const record of made) if (sink.push(record)) break;
    });
    this.work += records.length + 1;
    return records;
  }

  /** Runs `body` with the context that the partition's own task would have, but for the shuffles that it sees. */
  private async asTask(
    rdd: RDD<unknown>,
    partition: number,
    body: (context: TaskContext) => Promise<void>,
  ): Promise<void> {
    const { task, host } = this.outer;
    const mapOutputs: typeof host.mapOutputs = ({ key }) => this.mapOutputs.get(key)!;
    const context = new TaskContext(
      { ...task, partition, numPartitions: rdd.getNumPartitions() },
      Object.assign(Object.create(host), { mapOutputs }),
      this.outer.shuffles,
    );
    context.killTaskIfInterrupted();
    await context
      .run(() => body(context))
      .catch((error: unknown) => {
        if (error instanceof TaskKilledException) throw error;
        context.blame(error, rdd.origin());
        throw new StepFailed({ ...describeFailure(error, context), partition });
      });
  }
}

export const tracing = shippable(
  (nodes: readonly FlowNode[]) =>
    async (_: unknown, context: TaskContext): Promise<Flow> => {
      let first: Flow | undefined;
      for (const size of SAMPLE_SIZES) {
        const run = new SampleRun(size, context, nodes.length);
        context.shuffles.clear();
        try {
          for (const [position, node] of nodes.entries()) await run.follow(node, position);
        } catch (error) {
          if (error instanceof StepFailed) return { steps: run.steps, failure: error.failure };
          throw error;
        }
        const { partitions, isWhole } = run.samples.get(nodes.at(-1)!)!;
        if (isWhole || [...partitions.values()].some((records) => records.length > 0)) return { steps: run.steps };
        first ??= { steps: run.steps };
        if (run.work > MAX_WORK_BEFORE_RETRY) break;
      }
      return first!;
    },
);
