// The one way to users' files. Readers and writers know nothing else of where the bytes are.
import { lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import { codeOf } from "../errors.js";
import { OpenFile, type Closer } from "./files.js";

export interface FileStatus {
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
}

export type FileReader = Pick<OpenFile, "path" | "read" | "pieces" | "close">;
export type FileWriter = Pick<OpenFile, "write" | "close">;

export interface FileSystem {
  status(path: string): FileStatus | undefined;
  /** Whether the name is in use, be it by a link to nothing. */
  isTaken(path: string): boolean;
  /** The names in a folder, in order. */
  list(folder: string): string[];
  open(path: string, closer: Closer): FileReader;
  /** Fails if the file exists. */
  create(path: string, closer: Closer): FileWriter;
  makeFolder(path: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
}

const NO_SUCH_PATH = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

export const fileSystem: FileSystem = {
  status(path) {
    try {
      const status = statSync(path);
      return { kind: status.isFile() ? "file" : status.isDirectory() ? "folder" : "other", size: status.size };
    } catch (error) {
      if (NO_SUCH_PATH.includes(codeOf(error) ?? "")) return undefined;
      throw error;
    }
  },
  isTaken: (path) => lstatSync(path, { throwIfNoEntry: false }) !== undefined,
  list: (folder) => readdirSync(folder).sort(),
  open: (path, closer) => new OpenFile(path, "r", closer),
  create: (path, closer) => new OpenFile(path, "wx", closer),
  makeFolder: (path) => void mkdirSync(path, { recursive: true }),
  rename: renameSync,
  remove: (path) => rmSync(path),
};

export const exists = (path: string): boolean => fileSystem.status(path) !== undefined;

/** For a file that its user closes, because no task will. */
export const NO_CLOSER: Closer = { addTaskCompletionListener: () => {} };

export function withFile<Result>(path: string, use: (file: FileReader) => Result): Result {
  const file = fileSystem.open(path, NO_CLOSER);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
