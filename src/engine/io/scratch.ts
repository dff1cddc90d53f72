// A context's private folder, for spills and blocks on disk. Its name holds the owner's host and process, so that the
// next start can tell a killed shell's folder from a running one's.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { codeOf, IOException, messageOf } from "../errors.js";
import type { Block } from "../scheduler/protocol.js";

const PENDING_NOTE = "pending-";
/** Every unfinished output folder has this in its name. Nothing outside the scratch folder is removed without it. */
export const TEMPORARY_MARK = "._temporary-";

const prefix = (): string => `spark-shell-ts-${hostname().replace(/\W/g, "").slice(0, 20)}-`;

export function createScratch(parent: string): string {
  try {
    mkdirSync(parent, { recursive: true });
    return mkdtempSync(join(parent, `${prefix()}${process.pid}-`));
  } catch (error) {
    throw new IOException(`Could not make a scratch folder in ${parent} (spark.local.dir): ${messageOf(error)}`);
  }
}

/** Systems clear out their temporary folders, and a shell may stay open for weeks. */
export function restoreScratch(scratch: string): void {
  if (existsSync(scratch)) return;
  mkdirSync(dirname(scratch), { recursive: true });
  mkdirSync(scratch, { mode: 0o700 });
}

export const isIntact = ({ file, size }: Block): boolean =>
  !file || statSync(file, { throwIfNoEntry: false })?.size === size;

export const taskFile = (scratch: string, taskId: number, number: number): string =>
  join(scratch, `task-${taskId}-${number}`);

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** Tidies up after a task whose thread was stopped. */
export function removeTaskFiles(scratch: string, taskId: number, kept: readonly string[]): void {
  for (const name of namesIn(scratch)) {
    if (name.startsWith(`task-${taskId}-`) && !kept.includes(join(scratch, name)))
      rmSync(join(scratch, name), { force: true });
  }
}

const noteFor = (scratch: string, folder: string): string =>
  join(scratch, PENDING_NOTE + folder.split(TEMPORARY_MARK).at(-1));

/** Notes an unfinished output folder, so that it is removed even if this process is killed. */
export function notePendingOutput(scratch: string, folder: string): void {
  restoreScratch(scratch);
  writeFileSync(noteFor(scratch, folder), folder, { mode: 0o600 });
}

export function removePendingOutput(scratch: string, folder: string): void {
  if (basename(folder).includes(TEMPORARY_MARK)) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  rmSync(noteFor(scratch, folder), { force: true });
}

export function removePendingOutputs(scratch: string): void {
  for (const name of namesIn(scratch)) {
    if (name.startsWith(PENDING_NOTE)) removePendingOutput(scratch, readFileSync(join(scratch, name), "utf8"));
  }
}

export function removeScratch(scratch: string): void {
  try {
    removePendingOutputs(scratch);
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // The next start tries again.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== "ESRCH";
  }
}

/** Removes what this user's killed processes left behind. */
export function removeAbandonedScratch(parent: string): void {
  const ours = prefix();
  for (const name of namesIn(parent)) {
    const pid = name.startsWith(ours) ? /^(\d+)-\w{6}$/.exec(name.slice(ours.length))?.[1] : undefined;
    if (!pid || isRunning(Number(pid))) continue;
    const status = lstatSync(join(parent, name), { throwIfNoEntry: false });
    if (status?.isDirectory() && status.uid === (process.getuid?.() ?? status.uid)) removeScratch(join(parent, name));
  }
}
