import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { IOException } from "../errors.js";
import { expandGlob, hasWildcards, splitAtCommas } from "./glob.js";
import { asUri, localPath } from "./paths.js";

export interface InputFile {
  readonly path: string;
  readonly size: number;
  /** True if it was found in a folder, and not named or matched itself. */
  readonly isFromFolder: boolean;
}

export class InvalidInputException extends IOException {
  override name = "InvalidInputException";
}

/** Hadoop skips these, which is how `_SUCCESS` stays out of a saved folder's records. */
const isVisible = (path: string): boolean => !/^[._]/.test(basename(path));

export interface ListingOptions {
  readonly workingDirectory: string;
  /** What to do with a folder inside a listed folder. */
  readonly subfolders: "refuse" | "skip" | "read";
}

function filesAt(path: string, options: ListingOptions, isInsideFolder: boolean): InputFile[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status) throw new InvalidInputException(`Input path does not exist: ${asUri(path)}`);
  if (status.isFile()) return [{ path, size: status.size, isFromFolder: isInsideFolder }];
  if (!status.isDirectory())
    throw new IOException(`Not a file: ${asUri(path)}. Save a pipe's or a device's content to a file first.`);
  if (isInsideFolder && options.subfolders === "skip") return [];
  if (isInsideFolder && options.subfolders === "refuse") {
    throw new IOException(
      `Path: ${path} is a directory, which is not supported by the record reader when ` +
        "`mapreduce.input.fileinputformat.input.dir.recursive` is false. Use a glob, or set that with the prefix spark.hadoop.",
    );
  }
  return readdirSync(path)
    .sort()
    .filter(isVisible)
    .flatMap((name) => filesAt(join(path, name), options, true));
}

/** The files of a comma list of files, folders and globs: in the list's order, and by name within each. */
export function listInputFiles(locations: string, options: ListingOptions): InputFile[] {
  const exists = (location: string): boolean =>
    location !== "" && existsSync(localPath(location, options.workingDirectory));
  return (exists(locations) ? [locations] : splitAtCommas(locations)).flatMap((written) => {
    const location = exists(written) ? written : written.trim();
    const pattern = localPath(location, options.workingDirectory);
    const matches = expandGlob(pattern);
    const visible = matches.filter(isVisible);
    if (visible.length > 0) return visible.flatMap((path) => filesAt(path, options, false));
    if (hasWildcards(location)) throw new InvalidInputException(`Input Pattern ${asUri(pattern)} matches 0 files`);
    const remark = matches.length > 0 ? " (as in Hadoop, a name that starts with _ or . is hidden)" : "";
    throw new InvalidInputException(`Input path does not exist: ${asUri(pattern)}${remark}`);
  });
}
