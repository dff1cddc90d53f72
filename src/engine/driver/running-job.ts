import type { AccumulatorV2 } from "../accumulators.js";
import { formatCallSite, type CallSite } from "../call-site.js";
import { naming } from "../closure/naming.js";
import { planGraph } from "../cluster/graph-planner.js";
import { SparkException } from "../errors.js";
import type { Action } from "../executor/action.js";
import type { RDD } from "../rdd/rdd.js";
import type { Failure, JobEvent, JobPlan, TaskResult } from "../scheduler/protocol.js";
import { decodeChunk, decodeValue } from "../values/decoder.js";
import { Planner } from "./planner.js";
import { progressWatcher } from "./progress.js";
import type { SchedulerClient } from "./scheduler-client.js";

export interface JobRequest<Result = unknown> {
  readonly rdd: RDD<unknown>;
  readonly action: Action<never, Result>;
  /** All of them, if left out. */
  readonly partitions?: readonly number[];
  /** Where the job comes from, if that is not the running code. */
  readonly site?: CallSite;
}

/** A job that failed. Its message starts with the root cause, and then says where a task met it. */
export class JobFailedException extends SparkException {
  constructor(readonly failure: Failure) {
    const { message, origin, partition, record, attempts = 1 } = failure;
    const where = [
      origin,
      partition !== undefined && `partition ${partition}`,
      attempts > 1 && `failed ${attempts} times`,
    ];
    const place = where.filter(Boolean).join(", ");
    super(
      [message, place && `  in ${place}`, record !== undefined && `  on the record ${record}`]
        .filter(Boolean)
        .join("\n"),
    );
    if (failure.stack) this.cause = Object.assign(new Error(message), { name: failure.name, stack: failure.stack });
  }
}

/** More elements than this abort the process when they are put in one array. */
const MAX_ARRAY_LENGTH = 100_000_000;

export function concatenate<T>(arrays: readonly T[][]): T[] {
  if (arrays.length === 1) return arrays[0];
  const all: T[] = [];
  for (const array of arrays) for (let i = 0; i < array.length; i++) all.push(array[i]);
  return all;
}

/** One job, as the driver sees it: it sends the plan, and then gathers results, output and accumulator updates. */
export class RunningJob<Result> {
  /** The results so far, in partition order. */
  readonly results: Result[] = [];
  isDone = false;
  error: unknown;
  storedBytes = 0;
  onEnd: (() => void) | undefined;
  private readonly planner = new Planner();
  private recordCount = 0;

  constructor(
    private readonly client: SchedulerClient,
    readonly request: JobRequest<Result>,
    site: CallSite,
    private readonly identity: Pick<JobPlan, "id" | "group" | "properties" | "mounts" | "isInspection">,
  ) {
    const stages = this.planner.planJob(request.rdd, request.action, site);
    const forSpark = request.rdd.context.driver.settings.spark && planGraph(request.rdd, this.planner, stages);
    client.listen(identity.id, (event) => this.receive(event));
    client.send({
      type: "submit",
      job: {
        ...identity,
        ...stages,
        graph: forSpark?.graph,
        name: formatCallSite(site),
        partitions: request.partitions,
        reportsProgress: progressWatcher !== undefined,
      },
    });
    forSpark?.markSent();
  }

  /** Blocks until the job has ended, or for at most `milliseconds`. */
  wait(milliseconds?: number): void {
    try {
      this.client.waitUntil(() => this.isDone, milliseconds);
    } catch (error) {
      this.cancel();
      throw error;
    }
    if (this.isDone && this.error) throw this.error;
  }

  cancel(): void {
    if (!this.isDone) this.client.call("cancel", { id: this.identity.id }, "");
  }

  private receive(event: JobEvent): void {
    if (event.type === "ended") return this.end(event.failure, event.storedBytes);
    try {
      this.apply(event);
    } catch (error) {
      this.error ??= error;
      this.cancel();
    }
  }

  private apply(event: Exclude<JobEvent, { type: "ended" }>): void {
    if (event.type === "print") {
      for (const { stream, text } of event.printed) process[stream].write(text);
      if (event.wantsReceipt) this.client.send({ type: "printed" });
    } else if (event.type === "result") {
      this.results[event.index] = this.decode(event.result) as Result;
    } else if (event.type === "progress") {
      progressWatcher?.advanced(this, { ...event, context: this.request.rdd.context });
    } else if (event.type === "accumulators") {
      for (const update of decodeValue<AccumulatorV2<unknown, unknown>[]>(event.updates, naming)) {
        this.planner.accumulators.get(update.id)?.merge(update);
      }
    } else {
      const stages = this.planner.planShuffles([this.planner.shuffles.get(event.shuffle)!]);
      this.client.send({ type: "plans", job: this.identity.id, stages });
    }
  }

  private decode({ chunks, isList }: TaskResult): unknown {
    if (!isList) return decodeValue(chunks[0], naming);
    for (const chunk of chunks) this.recordCount += new DataView(chunk.buffer, chunk.byteOffset).getUint32(0, true);
    if (this.recordCount > MAX_ARRAY_LENGTH) {
      throw new SparkException(
        `A result cannot have more than ${MAX_ARRAY_LENGTH} records: use take, toLocalIterator or a save`,
      );
    }
    return concatenate(chunks.map((chunk) => decodeChunk(chunk, naming)));
  }

  private end(failure: Failure | undefined, storedBytes: number): void {
    [this.isDone, this.storedBytes] = [true, storedBytes];
    progressWatcher?.ended(this);
    if (failure) this.error ??= new JobFailedException(failure);
    else if (!this.identity.isInspection) for (const shuffle of this.planner.planned) shuffle.hasRun = true;
    this.onEnd?.();
  }
}
