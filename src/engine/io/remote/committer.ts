// A task writes its part to the scratch folder and uploads it from there, so an upload that fails can start again.
import { rmSync } from "node:fs";
import { basename, join } from "node:path";
import type { StoredOutput } from "../../network/thread/store.js";
import type { Committer, PendingOutput } from "../commit.js";
import { childPath, parentPath } from "../paths.js";
import { callStore, remoteFileSystem, withinStore } from "./file-system.js";

/** After a failure, the server may be what failed. */
const BRIEFLY = { timeout: 3000, attempts: 1 };

const stored = ({ target, folder }: PendingOutput): StoredOutput => ({
  target: withinStore(target),
  temporary: withinStore(childPath(parentPath(target), basename(folder))),
});

export const remoteCommitter: Committer = {
  isTaken: (target) => remoteFileSystem.status(target) !== undefined,
  parentOfAttempts: (_target, scratch) => scratch,
  begin: (output) => callStore(output.target, "begin", [stored(output)]),
  stage(output, part) {
    const file = join(output.folder, part.attempt);
    try {
      return callStore(output.target, "stage", [stored(output), part, file]);
    } finally {
      rmSync(file, { force: true });
    }
  },
  publish: (output, parts) => callStore(output.target, "publish", [stored(output), parts]),
  discard(output) {
    try {
      callStore(output.target, "discard", [stored(output)], BRIEFLY);
    } catch {
      // What is left is hidden from readers, and the first error is the one to tell.
    }
  },
};
