import { readFileSync, writeFileSync } from "node:fs";
import { SharedBytes } from "../closure/encoded.js";
import type { SparkContext } from "../context.js";
import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { fileSystem } from "../io/file-system.js";
import type { Configuration } from "../io/hadoop/configuration.js";
import { listInputFiles, type InputFile, type ListingOptions } from "../io/listing.js";
import type { FileAccess } from "../io/remote/mounts.js";
import { spoolStandardInput, STANDARD_INPUT } from "../io/standard-input.js";
import { shareChunks } from "../values/decoder.js";

const RECURSIVE = "mapreduce.input.fileinputformat.input.dir.recursive";

export function fileAccessOf({ hadoopConfiguration, driver }: SparkContext, conf?: Configuration): FileAccess {
  return { confs: conf ? [hadoopConfiguration, conf] : [hadoopConfiguration], limits: driver.settings.network };
}

/** Where an RDD's files are. */
export interface Location {
  readonly text: string;
  list(subfolders: ListingOptions["subfolders"]): InputFile[];
}

/** Files that are known already. */
export const locationOfFiles = (text: string, files: InputFile[]): Location => ({ text, list: () => files });

/** A file in the scratch folder that holds a copy of what `label` names. */
export const spooledFile = (path: string, label: string): InputFile => ({
  path,
  size: fileSystem.status(path)?.size ?? 0,
  isFromFolder: false,
  label,
});

export const contentOfSpooled = ({ path }: InputFile): SharedBytes =>
  new SharedBytes(shareChunks([readFileSync(path)]));

/** In a task on a cluster: a spooled file, written out where the task can read it. */
export function workersCopy<File extends InputFile>(file: File, { bytes }: SharedBytes, context: TaskContext): File {
  const path = context.newScratchFile();
  writeFileSync(path, bytes);
  return { ...file, path };
}

/** Files as the user named them. With no context, as when a compiler peeks, nothing is read but local files. */
export function locate(text: string, context?: SparkContext, conf?: Configuration): Location {
  if (typeof text !== "string") throw new TypeError(`A path must be a string, but got ${String(text)}`);
  const workingDirectory = process.cwd();
  const isRecursive = (conf ?? context?.hadoopConfiguration)?.getBoolean(RECURSIVE, false) ?? false;
  function list(otherwise: ListingOptions["subfolders"]): InputFile[] {
    const subfolders = isRecursive && otherwise !== "keyed" ? "read" : otherwise;
    if (text !== STANDARD_INPUT)
      return listInputFiles(text, { workingDirectory, subfolders, access: context && fileAccessOf(context, conf) });
    if (!context) throw new IOException("Standard input needs a SparkContext");
    return [spooledFile(spoolStandardInput(context.driver.scratch), "standard input")];
  }
  return { text, list };
}
