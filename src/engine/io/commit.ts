// The one way that output reaches its place. Tasks write where no reader looks, and the driver publishes their parts
// when all have succeeded. A failed or killed save therefore leaves nothing under the target's name.
import { existsSync, mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isOnWorker } from "../closure/mirror.js";
import { IOException } from "../errors.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { onInterrupt } from "../waiting.js";
import { explainWriteError, OpenFile } from "./files.js";
import { localCommitter } from "./local-file-system.js";
import { asUri, isRemote } from "./paths.js";
import { remoteCommitter } from "./remote/committer.js";
import { notePendingOutput, removePendingOutput, TEMPORARY_MARK } from "./scratch.js";

export class FileAlreadyExistsException extends IOException {
  override name = "FileAlreadyExistsException";
}

/** What stands before and after a part's number. */
export interface PartNaming {
  readonly prefix?: string;
  readonly suffix?: string;
}

export interface PendingOutput {
  readonly target: string;
  /** The local folder that tasks write in. */
  readonly folder: string;
  readonly naming: PartNaming;
}

/** A file that a task has written. */
export interface Part {
  /** Its name until it is published, and after. */
  readonly attempt: string;
  readonly name: string;
  /** What finishes an upload to S3. */
  readonly upload?: { readonly id: string; readonly etags: readonly string[] };
}

/** How one kind of file system makes a folder appear. Only `stage` runs in a task. */
export interface Committer {
  isTaken(target: string): boolean;
  parentOfAttempts(target: string, scratch: string): string;
  begin(output: PendingOutput): void;
  stage(output: PendingOutput, part: Part): Part;
  publish(output: PendingOutput, parts: readonly Part[]): void;
  /** Never throws. */
  discard(output: PendingOutput): void;
}

/** Writes one partition's records in some format. */
export interface PartFormat<T> {
  push(record: T): void;
  finish(): void;
}

export type PartFormatMaker<T> = (write: (bytes: Uint8Array) => void, context: TaskContext) => PartFormat<T>;

export const partName = (partition: number, { prefix = "part-", suffix = "" }: PartNaming = {}): string =>
  prefix + String(partition).padStart(5, "0") + suffix;

const committerOf = (target: string): Committer => (isRemote(target) ? remoteCommitter : localCommitter);

function requireAbsent(target: string): void {
  if (!committerOf(target).isTaken(target)) return;
  throw new FileAlreadyExistsException(`Output directory ${asUri(target)} already exists`);
}

/** On the driver. `runTasks` gives the part of each partition's successful task. */
export function commitOutput(
  target: string,
  scratch: string,
  naming: PartNaming,
  runTasks: (output: PendingOutput) => Part[],
): void {
  requireAbsent(target);
  const committer = committerOf(target);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const hidden = `.${basename(target).slice(0, 40).toWellFormed()}${TEMPORARY_MARK}${unique}`;
  const output = { target, folder: join(committer.parentOfAttempts(target, scratch), hidden), naming };
  const stopListening = onInterrupt(() => committer.discard(output));
  try {
    notePendingOutput(scratch, output.folder);
    mkdirSync(output.folder, { recursive: true });
    committer.begin(output);
    const parts = runTasks(output);
    requireAbsent(target);
    committer.publish(output, parts);
  } catch (error) {
    committer.discard(output);
    throw explainWriteError(error, placeOf(output));
  } finally {
    stopListening();
    removePendingOutput(scratch, output.folder);
  }
}

/** Where the disk is that may be full. */
const placeOf = ({ target }: PendingOutput): string =>
  isRemote(target) ? "the scratch folder (spark.local.dir)" : target;

const unseen = ({ target, folder }: PendingOutput): string =>
  isRemote(target)
    ? `Saving this format to ${target} needs a spark.local.dir that the driver and the workers share`
    : `A worker cannot see ${dirname(folder)}: save to a folder that all machines share, or to hdfs:// or s3a://`;

/** A part that is uploaded can wait anywhere, and a cluster's worker may not see the driver's scratch folder. */
function onThisMachine(output: PendingOutput, { host }: TaskContext): PendingOutput {
  if (!isOnWorker || !isRemote(output.target)) return output;
  const folder = join(host.scratch, basename(output.folder));
  mkdirSync(folder, { recursive: true });
  return { ...output, folder };
}

/** In a task: writes its records to the output's local folder, under a name that no reader takes for a part. */
export function attemptWriter<T>(
  output: PendingOutput,
  makeFormat: PartFormatMaker<T>,
  context: TaskContext,
): Collector<T, string> {
  if (isOnWorker && !existsSync(output.folder)) throw new IOException(unseen(output));
  const name = `_attempt-${context.taskAttemptId()}.incomplete`;
  const explained = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw explainWriteError(error, placeOf(output));
    }
  };
  const file = explained(() => new OpenFile(join(output.folder, name), "wx", context));
  const format = makeFormat((bytes) => explained(() => file.write(bytes)), context);
  return {
    push: (record) => format.push(record),
    result() {
      format.finish();
      explained(() => file.close());
      return name;
    },
  };
}

/** In a task: writes its partition, ready to be published. */
export function partWriter<T>(
  pending: PendingOutput,
  makeFormat: PartFormatMaker<T>,
  context: TaskContext,
): Collector<T, Part> {
  const output = onThisMachine(pending, context);
  const { push, result } = attemptWriter(output, makeFormat, context);
  const name = partName(context.partitionId(), output.naming);
  return { push, result: () => committerOf(output.target).stage(output, { attempt: result(), name }) };
}
