// The one way that output reaches its place: tasks write into a hidden folder beside the target, which is renamed when
// they have all succeeded. A failed or killed save therefore leaves nothing under the target's name.
import { basename, dirname, join } from "node:path";
import { IOException } from "../errors.js";
import type { Collector } from "../executor/action.js";
import type { TaskContext } from "../executor/task-context.js";
import { fileSystem, NO_CLOSER } from "./file-system.js";
import { explainWriteError } from "./files.js";
import { asUri } from "./paths.js";
import { notePendingOutput, removePendingOutput, TEMPORARY_MARK } from "./scratch.js";

export class FileAlreadyExistsException extends IOException {
  override name = "FileAlreadyExistsException";
}

export interface PendingOutput {
  readonly target: string;
  readonly folder: string;
}

/** Writes one partition's records in some format. */
export interface PartFormat<T> {
  push(record: T): void;
  finish(): void;
}

export type PartFormatMaker<T> = (write: (bytes: Uint8Array) => void, context: TaskContext) => PartFormat<T>;

export type PartNamer = (partition: number) => string;

export const partName = (partition: number): string => `part-${String(partition).padStart(5, "0")}`;

function requireAbsent(target: string): void {
  if (!fileSystem.isTaken(target)) return;
  throw new FileAlreadyExistsException(`Output directory ${asUri(target)} already exists`);
}

/** On the driver. `runTasks` gives the name of the file that each partition's successful task wrote. */
export function commitOutput(
  target: string,
  scratch: string,
  runTasks: (output: PendingOutput) => string[],
  nameOf: PartNamer = partName,
): void {
  requireAbsent(target);
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const folder = join(dirname(target), `.${basename(target).slice(0, 40)}${TEMPORARY_MARK}${unique}`);
  try {
    notePendingOutput(scratch, folder);
    fileSystem.makeFolder(folder);
    const written = runTasks({ target, folder });
    const kept = new Set(written);
    for (const name of fileSystem.list(folder)) if (!kept.has(name)) fileSystem.remove(join(folder, name));
    written.forEach((name, partition) => fileSystem.rename(join(folder, name), join(folder, nameOf(partition))));
    requireAbsent(target);
    fileSystem.rename(folder, target);
    fileSystem.create(join(target, "_SUCCESS"), NO_CLOSER).close();
  } catch (error) {
    throw explainWriteError(error, target);
  } finally {
    removePendingOutput(scratch, folder);
  }
}

/** In a task: writes its records under a name that no reader takes for a part. */
export function partWriter<T>(
  output: PendingOutput,
  makeFormat: PartFormatMaker<T>,
  context: TaskContext,
): Collector<T, string> {
  const name = `_attempt-${context.taskAttemptId()}.incomplete`;
  const explained = <Result>(action: () => Result): Result => {
    try {
      return action();
    } catch (error) {
      throw explainWriteError(error, output.target);
    }
  };
  const file = explained(() => fileSystem.create(join(output.folder, name), context));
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
