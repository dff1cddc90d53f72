import type { JobRecord, StageRecord } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import type { Command } from "./command.js";
import { columnsOf, plainTable, type Column } from "./drawing/table.js";
import { cut, escapeControls, joinLines, prose, screenWidth } from "./drawing/text.js";
import { counted, grouped, numberList, sizeText, timeText } from "./drawing/wording.js";

type Total = keyof StageRecord["totals"];

const MAX_JOBS = 20;
const MAX_STAGES = 30;
const NO_JOBS = "No job has run yet. An action, such as count, runs one.";

const sumOf = (stages: readonly StageRecord[], total: Total): number =>
  stages.reduce((sum, { totals }) => sum + totals[total], 0);
const listOf = (...parts: (string | false)[]): string => parts.filter(Boolean).join(", ");

const withOthers = (count: number, others: number, kind: string): string =>
  grouped(count) + (others > 0 ? ` (+${grouped(others)} ${kind})` : "");

/** The byte counts that jobs and stages share. */
function sizeColumns<Row>(
  rows: readonly Row[],
  stagesOf: (row: Row) => readonly StageRecord[],
  totals: Record<string, Total>,
): Column[] {
  return Object.entries(totals).map(([head, total]) =>
    columnsOf(rows)(head, (row) => sizeText(sumOf(stagesOf(row), total)), { align: "right", spare: 3 }),
  );
}

function describeJobs(all: readonly JobRecord[]): string {
  const shown = all.slice(-MAX_JOBS);
  const column = columnsOf(shown);
  function stagesText({ stages }: JobRecord): string {
    const [ran, skipped] = [stages.filter(({ attempts }) => attempts > 0), stages.filter(({ isSkipped }) => isSkipped)];
    return withOthers(ran.length, skipped.length, "skipped");
  }
  const table = plainTable([
    column("job", ({ id }) => id, { align: "right" }),
    column("action", ({ name, description }) => (description ? `${description}: ${name}` : name), { minWidth: 12 }),
    column("status", ({ status }) => status),
    column("stages", stagesText, { spare: 1 }),
    column("tasks", ({ stages }) => withOthers(sumOf(stages, "succeeded"), sumOf(stages, "failed"), "failed"), {
      spare: 2,
    }),
    ...sizeColumns(shown, ({ stages }) => stages, { shuffled: "shuffleBytes", spilled: "spilledBytes" }),
    column("time", ({ milliseconds }) => timeText(milliseconds)),
  ]);
  return joinLines(table, all.length > shown.length && prose(`These are the last ${MAX_JOBS} jobs.`));
}

function ranText({ numPartitions, tasks, totals, attempts, isSkipped }: StageRecord): string {
  if (attempts === 0) return isSkipped ? "skipped" : "not started";
  const done = tasks.filter(({ outcome }) => outcome === "succeeded").map(({ partition }) => partition);
  const isWorthNaming = done.length === totals.succeeded && done.length > 0 && done.length < numPartitions;
  return listOf(
    `${grouped(totals.succeeded)} of ${grouped(numPartitions)}${isWorthNaming ? ` (${numberList(done, "#")})` : ""}`,
    totals.failed > 0 && `${grouped(totals.failed)} failed`,
    attempts > 1 && `${attempts} attempts`,
  );
}

const cacheText = ({ totals: { cacheHits, cacheMisses } }: StageRecord): string =>
  listOf(cacheHits > 0 && `${grouped(cacheHits)} reused`, cacheMisses > 0 && `${grouped(cacheMisses)} computed`);

function describeStages(job: JobRecord): string {
  const inOrder = job.stages.toSorted((a, b) => (a.shuffleId ?? Infinity) - (b.shuffleId ?? Infinity));
  const shown = inOrder.slice(-MAX_STAGES);
  const column = columnsOf(shown);
  const table = plainTable([
    column("stage", ({ id }) => id, { align: "right" }),
    column("ends with", ({ name }) => name, { minWidth: 12 }),
    column("makes", ({ shuffleId }) => (shuffleId === undefined ? "result" : `shuffle ${shuffleId}`), { spare: 4 }),
    column("tasks run", ranText, { minWidth: 20 }),
    column("cache", cacheText, { spare: 2 }),
    ...sizeColumns(shown, (stage) => [stage], {
      read: "shuffleReadBytes",
      written: "shuffleBytes",
      spilled: "spilledBytes",
    }),
    column("time", ({ attempts, milliseconds }) => (attempts > 0 ? timeText(milliseconds) : ""), { spare: 1 }),
  ]);
  const outcome =
    job.status === "running"
      ? "has been running for"
      : `${job.status === "cancelled" ? "was " : ""}${job.status} after`;
  return joinLines(
    prose(`Job ${job.id}, ${job.name}, ${outcome} ${timeText(job.milliseconds)}`),
    job.status === "failed" && cut(escapeControls(job.error!), screenWidth()),
    inOrder.length > shown.length && prose(`... ${counted(inOrder.length - shown.length, "earlier stage")} not shown`),
    table,
  );
}

export const jobs: Command = {
  name: "jobs",
  summary: "list the jobs that have run",
  run(shell, argument) {
    if (argument) throw new CommandError("Usage: :jobs. To see one job, type :stages JOB");
    const all = shell.evaluator.sc.statusTracker.getJobs();
    shell.print(all.length === 0 ? prose(NO_JOBS) : describeJobs(all));
  },
};

export const stages: Command = {
  name: "stages",
  argument: "[JOB]",
  summary: "show the stages of the last job, or of a given one",
  run(shell, argument) {
    if (!/^\d*$/.test(argument)) throw new CommandError("Usage: :stages [JOB], where JOB is a number from :jobs");
    const all = shell.evaluator.sc.statusTracker.getJobs();
    const job = argument ? all.find(({ id }) => id === Number(argument)) : all.at(-1);
    if (job) return shell.print(describeStages(job));
    if (!argument) return shell.print(prose(NO_JOBS));
    const known = all.length === 0 ? "none has run yet" : `those remembered are ${numberList(all.map(({ id }) => id))}`;
    throw new CommandError(`There is no job ${argument}: ${known}`);
  },
};
