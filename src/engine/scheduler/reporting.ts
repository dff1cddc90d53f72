// How a job is recorded and told of, whichever engine runs it.
import type { Failure, JobPlan, JobRecord } from "./protocol.js";

const MAX_REMEMBERED_JOBS = 100;
const FIRST_PROGRESS_MS = 500;
const NEXT_PROGRESS_MS = 200;

export function newJobRecord({ id, name, group, properties }: JobPlan): JobRecord {
  const description = properties["spark.job.description"];
  return { id, name, group, description, status: "running", error: undefined, milliseconds: 0, stages: [] };
}

export function remember(history: JobRecord[], record: JobRecord): void {
  if (history.push(record) > MAX_REMEMBERED_JOBS) history.shift();
}

export const isAmong = (plan: JobPlan, { id, group }: { id?: number; group?: string }): boolean =>
  (id ?? plan.id) === plan.id && (group ?? plan.group) === plan.group;

export const cancellationOf = ({ id }: JobPlan, reason: string): Failure => ({
  name: "SparkException",
  message: `Job ${id} cancelled${reason && ` ${reason}`}`,
});

/** Calls `report` a few times a second once the job has run for a while. It gives a way to stop that. */
export function reportProgress(report: () => void): () => void {
  let timer = setTimeout(function again() {
    timer = setTimeout(again, NEXT_PROGRESS_MS);
    report();
  }, FIRST_PROGRESS_MS);
  return () => clearTimeout(timer);
}
