import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, openSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

const START_MS = 200_000;
const stops: (() => Promise<unknown> | void)[] = [];

export async function stopServers() {
  for (const stop of stops.splice(0).reverse()) await stop();
}

/** Databases refuse to run as root. */
export const UNPRIVILEGED = process.getuid!() === 0 ? { uid: 65534, gid: 65534 } : {};

export function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), "rdd-server-"));
  chmodSync(folder, 0o777);
  stops.push(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Where this very process listens. A host is in the kernel's hexadecimal form. */
export function listeningSockets(pid: number) {
  const own = readdirSync(`/proc/${pid}/fd`).map((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return undefined; // closed meanwhile
    }
  });
  return ["tcp", "tcp6"]
    .flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === "0A" && own.includes(`socket:[${fields[9]}]`))
    .map(([, local]) => ({ host: local.split(":")[0], port: parseInt(local.split(":")[1], 16) }));
}

/** Starts a server that lasts until `stopServers`, and waits until it listens and has printed `ready`. */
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
    if (ready.test(output) && listeningSockets(child.pid!).some((socket) => socket.port === port)) return;
  }
}
