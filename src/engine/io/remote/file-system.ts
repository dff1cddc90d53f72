// HDFS and S3, as readers see them. The stores themselves are in network/thread/.
import { ask, Call, type Caller } from "../../network/client.js";
import type { NetworkLimits } from "../../network/protocol.js";
import type { Store } from "../../network/thread/store.js";
import type { FileSystem } from "../file-system.js";
import { splitRoot } from "../paths.js";
import { mountAt } from "./mounts.js";
import { RemoteReader } from "./reader.js";

type Result<Method extends keyof Store> = Awaited<ReturnType<Store[Method]>>;

/** Calls a method of the store that `path` is in. `path` is also what an error names. */
export function callStore<Method extends keyof Store>(
  path: string,
  method: Method,
  args: Parameters<Store[Method]>,
  limits?: NetworkLimits,
): Result<Method> {
  const mount = mountAt(splitRoot(path)[0]);
  return ask({ subject: path, limits: limits ?? mount.limits }, "useStore", mount, method, args) as Result<Method>;
}

export const withinStore = (path: string): string => splitRoot(path)[1];

export const remoteFileSystem: FileSystem = {
  status: (path) => callStore(path, "status", [withinStore(path)]),
  list: (folder) => callStore(folder, "list", [withinStore(folder)]).sort((a, b) => (a.name < b.name ? -1 : 1)),
  blocksOf: (path) => callStore(path, "blocksOf", [withinStore(path)]),
  makeFolder: (path) => callStore(path, "makeFolder", [withinStore(path)]),
  removeFolder: (path) => callStore(path, "remove", [withinStore(path)]),
  open(path, closer) {
    const mount = mountAt(splitRoot(path)[0]);
    const caller: Caller = { subject: path, limits: mount.limits };
    const status = remoteFileSystem.status(path);
    return new RemoteReader(path, status, closer, (start, length) => {
      return new Call(caller, "useStore", mount, "read", [withinStore(path), start, length, status?.version]);
    });
  },
};
