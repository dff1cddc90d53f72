import { existsSync, lstatSync, mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isOnWorker } from "../closure/mirror.js";
import { codeOf, IOException } from "../errors.js";
import type { Committer } from "./commit.js";
import type { FileSystem } from "./file-system.js";
import { OpenFile } from "./files.js";

const NO_SUCH_PATH = ["ENOENT", "ENOTDIR", "ENAMETOOLONG"];

export const localFileSystem: FileSystem = {
  status(path) {
    try {
      const status = statSync(path);
      return { kind: status.isFile() ? "file" : status.isDirectory() ? "folder" : "other", size: status.size };
    } catch (error) {
      if (NO_SUCH_PATH.includes(codeOf(error) ?? "")) return undefined;
      throw error;
    }
  },
  list: (folder) =>
    readdirSync(folder)
      .sort()
      .map((name) => ({ name })),
  open(path, closer) {
    if (isOnWorker && !existsSync(path))
      throw new IOException(
        `A worker cannot see ${path}: keep it in a folder that all machines share, or on HDFS or S3`,
      );
    return new OpenFile(path, "r", closer);
  },
  blocksOf: () => [],
  makeFolder: (path) => void mkdirSync(path, { recursive: true }),
  removeFolder: (path) => rmSync(path, { recursive: true, force: true }),
};

/** Tasks write into a hidden folder beside the target, which is renamed. */
export const localCommitter: Committer = {
  // A link to nothing has no status, but takes the name.
  isTaken: (target) => lstatSync(target, { throwIfNoEntry: false }) !== undefined,
  parentOfAttempts: (target) => dirname(target),
  begin: () => {},
  stage: (_output, part) => part,
  publish({ target, folder }, parts) {
    const kept = new Set(parts.map(({ attempt }) => attempt));
    for (const name of readdirSync(folder)) if (!kept.has(name)) rmSync(join(folder, name));
    for (const { attempt, name } of parts) renameSync(join(folder, attempt), join(folder, name));
    renameSync(folder, target);
    writeFileSync(join(target, "_SUCCESS"), "", { flag: "wx" });
  },
  discard: () => {},
};
