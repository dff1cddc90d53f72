import { basename } from "node:path";
import { IOException } from "../errors.js";
import { exists, fileSystem, type FileStatus } from "./file-system.js";
import { expandGlob, hasWildcards, splitAtCommas } from "./glob.js";
import { asUri, childPath, isRemote, resolvePath } from "./paths.js";
import type { FileAccess } from "./remote/mounts.js";

export interface InputFile {
  readonly path: string;
  readonly size: number;
  readonly blockSize?: number;
  /** What to call a file that only holds a copy, such as of standard input. */
  readonly label?: string;
  /** True if it was found in a folder, and not named or matched itself. */
  readonly isFromFolder: boolean;
  /** The `key=value` folders between the listed folder and the file, if such were asked for. */
  readonly keyFolders?: readonly string[];
}

export class InvalidInputException extends IOException {
  override name = "InvalidInputException";
}

/** Hadoop skips these, which is how `_SUCCESS` stays out of a saved folder's records. */
const isVisible = (path: string): boolean => !/^[._]/.test(basename(path));

export interface ListingOptions {
  readonly workingDirectory: string;
  readonly access?: FileAccess;
  /** What to do with a folder inside a listed folder. With "keyed", those named `key=value` are read. */
  readonly subfolders: "refuse" | "skip" | "read" | "keyed";
}

function filesAt(path: string, options: ListingOptions, isInsideFolder: boolean, known?: FileStatus): InputFile[] {
  const status = known ?? fileSystem.status(path);
  if (!status) throw new InvalidInputException(`Input path does not exist: ${asUri(path)}`);
  const { size, blockSize } = status;
  if (status.kind === "file") return [{ path, size, ...(blockSize && { blockSize }), isFromFolder: isInsideFolder }];
  if (status.kind !== "folder")
    throw new IOException(`Not a file: ${asUri(path)}. Save a pipe's or a device's content to a file first.`);
  if (isInsideFolder && options.subfolders === "skip") return [];
  const isKeyed = isInsideFolder && options.subfolders === "keyed" && basename(path).includes("=");
  if (isInsideFolder && options.subfolders === "keyed" && !isKeyed)
    throw new IOException(`${path} is a folder that is not named key=value. To read such folders, use a glob.`);
  if (isInsideFolder && options.subfolders === "refuse") {
    throw new IOException(
      `Path: ${path} is a directory, which is not supported by the record reader when ` +
        "`mapreduce.input.fileinputformat.input.dir.recursive` is false. Use a glob, or set that with the prefix spark.hadoop.",
    );
  }
  const files = fileSystem
    .list(path)
    .filter(({ name }) => isVisible(name) || (options.subfolders === "keyed" && /^_.*=/.test(name)))
    .flatMap((entry) => filesAt(childPath(path, entry.name), options, true, entry.status));
  return isKeyed ? files.map((file) => ({ ...file, keyFolders: [basename(path), ...(file.keyFolders ?? [])] })) : files;
}

/** The files of a comma list of files, folders and globs: in the list's order, and by name within each. */
export function listInputFiles(locations: string, options: ListingOptions): InputFile[] {
  const pathOf = (location: string): string => resolvePath(location, options.access, options.workingDirectory);
  const isThere = (location: string): boolean => location !== "" && exists(pathOf(location));
  const listed = splitAtCommas(locations);
  const isOneName = listed.length > 1 && !listed.slice(1).some((part) => isRemote(part.trim())) && isThere(locations);
  return (isOneName ? [locations] : listed).flatMap((written) => {
    const location = written === written.trim() || isThere(written) ? written : written.trim();
    const pattern = pathOf(location);
    const matches = expandGlob(pattern);
    const visible = matches.filter(isVisible);
    if (visible.length > 0) return visible.flatMap((path) => filesAt(path, options, false));
    if (hasWildcards(location)) throw new InvalidInputException(`Input Pattern ${asUri(pattern)} matches 0 files`);
    const remark = matches.length > 0 ? " (as in Hadoop, a name that starts with _ or . is hidden)" : "";
    throw new InvalidInputException(`Input path does not exist: ${asUri(pattern)}${remark}`);
  });
}
