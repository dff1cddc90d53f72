import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll } from "vitest";

const START_MS = 200_000;
const stops: (() => Promise<unknown> | void)[] = [];

afterAll(async () => {
  for (const stop of stops.splice(0).reverse()) await stop();
});

/** Databases refuse to run as root. */
export const UNPRIVILEGED = process.getuid!() === 0 ? { uid: 65534, gid: 65534 } : {};

export function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), "rdd-server-"));
  chmodSync(folder, 0o777);
  stops.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Whether this very process listens there, and not another that has taken the port. */
function listens(pid: number, port: number) {
  const sockets = ["tcp", "tcp6"].flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"));
  const ending = `:${port.toString(16).toUpperCase().padStart(4, "0")}`;
  const [, , , , , , , , , inode] =
    sockets
      .map((line) => line.trim().split(/\s+/))
      .find(([, local, , state]) => local?.endsWith(ending) && state === "0A") ?? [];
  return readdirSync(`/proc/${pid}/fd`).some((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`) === `socket:[${inode}]`;
    } catch {
      return false; // closed meanwhile
    }
  });
}

/** Starts a server that lasts for the test file, and waits until it listens and has printed `ready`. */
export async function startServer(
  [command, ...args]: string[],
  { folder, port, ready = /^/, ...options }: SpawnOptions & { folder: string; port: number; ready?: RegExp },
) {
  const logFile = join(folder, "server.log");
  const log = openSync(logFile, "a");
  const child = spawn(command, args, { ...options, cwd: folder, stdio: ["pipe", log, log], detached: true });
  await once(child, "spawn");
  const ended = once(child, "exit");
  stops.push(() => (child.exitCode === null && process.kill(-child.pid!, "SIGKILL"), ended));
  for (const deadline = Date.now() + START_MS; ; await sleep(200)) {
    const output = readFileSync(logFile, "utf8");
    if (child.exitCode !== null || Date.now() > deadline)
      throw new Error(`${command} did not start:\n${output.slice(-3000)}`);
    if (ready.test(output) && listens(child.pid!, port)) return;
  }
}
