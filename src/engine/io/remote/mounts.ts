// How each remote file system is reached. A path is only a string, so the driver notes the settings for its root when
// it resolves one, and every job takes the notes along to the executors.
import { IOException } from "../../errors.js";
import type { NetworkLimits } from "../../network/protocol.js";
import type { Configuration } from "../hadoop/configuration.js";

export interface Mount {
  /** Such as `s3a://bucket`. */
  readonly root: string;
  readonly settings: Readonly<Record<string, string>>;
  readonly limits: NetworkLimits;
}

/** What a context lends to a reader or a writer. */
export interface FileAccess {
  /** The later overrule the earlier. They are read anew for each job, since keys expire and are set again. */
  readonly confs: readonly Configuration[];
  readonly limits: NetworkLimits;
}

const mounts = new Map<string, () => Mount>();

export const settingsOf = ({ confs }: FileAccess): Record<string, string> =>
  Object.fromEntries(confs.flatMap((conf) => conf.entries()).filter(([key]) => /^d?fs\./.test(key)));

export function mount(root: string, access: FileAccess): void {
  mounts.set(root, () => ({ root, settings: settingsOf(access), limits: access.limits }));
}

export const allMounts = (): Mount[] => [...mounts.values()].map((current) => current());

export function adoptMounts(given: readonly Mount[]): void {
  for (const one of given) mounts.set(one.root, () => one);
}

export function mountAt(root: string): Mount {
  const current = mounts.get(root);
  if (!current) throw new IOException(`No SparkContext has opened ${root}`);
  return current();
}
