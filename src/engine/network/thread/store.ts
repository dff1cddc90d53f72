import type { Part } from "../../io/commit.js";
import type { FileBlock, FileStatus, FolderEntry } from "../../io/file-system.js";
import type { Mount } from "../../io/remote/mounts.js";
import type { Link } from "../protocol.js";
import { S3 } from "./s3.js";
import { WebHdfs } from "./webhdfs.js";

export interface StoredOutput {
  readonly target: string;
  /** A hidden folder beside the target, for a store that can rename one. */
  readonly temporary: string;
}

/** A remote file system. Its paths start with a slash. */
export interface Store {
  status(path: string): Promise<FileStatus | undefined>;
  list(folder: string): Promise<FolderEntry[]>;
  /** Exactly these bytes. `version` is from the file's status. */
  read(path: string, start: number, length: number, version?: string): Promise<Uint8Array>;
  blocksOf(path: string): Promise<FileBlock[]>;
  makeFolder(path: string): Promise<void>;
  remove(path: string): Promise<void>;
  begin(output: StoredOutput): Promise<void>;
  /** Uploads a local file, which no reader sees before `publish`. */
  stage(output: StoredOutput, part: Part, file: string): Promise<Part>;
  publish(output: StoredOutput, parts: readonly Part[]): Promise<void>;
  discard(output: StoredOutput): Promise<void>;
}

export async function useStore(link: Link, mount: Mount, method: keyof Store, args: unknown[]): Promise<unknown> {
  const store = mount.root.startsWith("s3") ? new S3(link, mount) : new WebHdfs(link, mount);
  return Reflect.apply(store[method], store, args);
}
