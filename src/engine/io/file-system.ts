// The one way to users' files. Readers know nothing else of where the bytes are, and writers go through commit.ts.
import { NO_CLOSER, type Closer, type OpenFile } from "./files.js";
import { localFileSystem } from "./local-file-system.js";
import { isRemote } from "./paths.js";
import { remoteFileSystem } from "./remote/file-system.js";

export interface FileStatus {
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
  /** Given where files are stored in blocks. */
  readonly blockSize?: number;
  /** Changes when the file is replaced. */
  readonly version?: string;
}

export interface FolderEntry {
  readonly name: string;
  /** Given where a listing brings it, which saves a request. */
  readonly status?: FileStatus;
}

export interface FileBlock {
  readonly start: number;
  readonly end: number;
  readonly hosts: readonly string[];
}

export type FileReader = Pick<OpenFile, "path" | "read" | "pieces" | "close">;

export interface FileSystem {
  status(path: string): FileStatus | undefined;
  /** In name order. */
  list(folder: string): FolderEntry[];
  open(path: string, closer: Closer): FileReader;
  blocksOf(path: string): FileBlock[];
  makeFolder(path: string): void;
  removeFolder(path: string): void;
}

const systemOf = (path: string): FileSystem => (isRemote(path) ? remoteFileSystem : localFileSystem);

export const fileSystem: FileSystem = {
  status: (path) => systemOf(path).status(path),
  list: (folder) => systemOf(folder).list(folder),
  open: (path, closer) => systemOf(path).open(path, closer),
  blocksOf: (path) => systemOf(path).blocksOf(path),
  makeFolder: (path) => systemOf(path).makeFolder(path),
  removeFolder: (path) => systemOf(path).removeFolder(path),
};

export const exists = (path: string): boolean => fileSystem.status(path) !== undefined;

export function withFile<Result>(path: string, use: (file: FileReader) => Result): Result {
  const file = fileSystem.open(path, NO_CLOSER);
  try {
    return use(file);
  } finally {
    file.close();
  }
}
