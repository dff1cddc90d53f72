// Jobs that read as much of an RDD as a few seconds allow.
import { shippable } from "../closure/registry.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import type { RDD } from "../rdd/rdd.js";

type MakeCollector<Result> = () => Collector<unknown, Result>;

/** What a collector made of one partition, or of its start. */
export interface Reading<Result> {
  readonly result: Result;
  readonly count: number;
  readonly isWhole: boolean;
}

/** The time that a job's tasks share equally, and what each executor has on top of that. */
const [SHARED_MS, SPARE_MS] = [1500, 1500];
/** The clock is read for each of a partition's first records, which may be slow ones, and then less often. */
const [RECORDS_TIMED_SINGLY, RECORDS_PER_LOOK_AT_CLOCK] = [1000, 256];
const MAX_PARTITIONS_PER_JOB = 1024;

/** On an executor: the time that the job's earlier tasks have left over, which a large partition may then use. */
let spare = { job: NaN, milliseconds: 0 };

export const withinTime = shippable(
  <Result>(make: MakeCollector<Result>, share: number) =>
    ({ task }: TaskContext): Collector<unknown, Reading<Result>> => {
      if (spare.job !== task.job.id) spare = { job: task.job.id, milliseconds: SPARE_MS };
      const collector = make();
      let deadline: number | undefined;
      let count = 0;
      let isLate = false;
      function timeLeft(): number {
        // The time starts with the first batch, which may have had to be sorted or grouped.
        deadline ??= performance.now() + share + spare.milliseconds;
        return deadline - performance.now();
      }
      const isOutOfTime = (): boolean => (isLate = timeLeft() < 0);
      return {
        push(record) {
          const isTimed = ++count <= RECORDS_TIMED_SINGLY || count % RECORDS_PER_LOOK_AT_CLOCK === 0;
          return collector.push(record) || (isTimed && isOutOfTime());
        },
        isOutOfTime,
        result() {
          spare.milliseconds = Math.max(0, timeLeft());
          return { result: collector.result(), count, isWhole: !isLate };
        },
      };
    },
);

/** Reads these partitions, or with too little time and not `isPatient`, the start of each. */
export function readPartitions<Result>(
  rdd: RDD<unknown>,
  partitions: readonly number[],
  make: MakeCollector<Result>,
  isPatient: boolean,
): Reading<Result>[] {
  const { driver } = rdd.context;
  if (partitions.length === 0) return [];
  const share = isPatient ? Infinity : SHARED_MS / Math.ceil(partitions.length / driver.cores);
  // No code of the user's is the action, so an error that no operation owns is put down to the RDD.
  return driver.runJob({ rdd, action: { into: withinTime(make, share) }, partitions, site: rdd.callSite });
}

/** As `take`, with each record as a collector gives it. Unless `isPatient`, it gives up on a long search. */
export function readFirst<Row>(
  rdd: RDD<unknown>,
  count: number,
  collecting: (count: number) => MakeCollector<Row[]>,
  isPatient: boolean,
): { rows: Row[]; hasGivenUp: boolean } {
  const rows: Row[] = [];
  let deadline = Infinity;
  for (let read = 0; rows.length < count && read < rdd.getNumPartitions();) {
    if (performance.now() > deadline) return { rows, hasGivenUp: true };
    const length = Math.min(Math.max(1, 3 * read), MAX_PARTITIONS_PER_JOB, rdd.getNumPartitions() - read);
    const partitions = Array.from({ length }, () => read++);
    for (const { result, isWhole } of readPartitions(rdd, partitions, collecting(count - rows.length), isPatient)) {
      rows.push(...result.slice(0, count - rows.length));
      if (rows.length < count && !isWhole) return { rows, hasGivenUp: true };
    }
    // The first job may have had to run shuffles, which the others find done.
    if (!isPatient) deadline = Math.min(deadline, performance.now() + SHARED_MS);
  }
  return { rows, hasGivenUp: false };
}
