import { spawn, type ChildProcess } from "node:child_process";
import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { closeSync, mkdirSync, openSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createServer, type AddressInfo, type Socket } from "node:net";
import { join } from "node:path";
import { messageOf } from "../errors.js";
import { bundledFile } from "../installation.js";
import type { Settings } from "../settings.js";
import { bridgeJar } from "./bridge-jar.js";
import type { BridgeEvent } from "./protocol.js";
import type { SparkSettings } from "./spark-settings.js";
import { decodeMessages, encodeMessage, type Body } from "./wire.js";

/** Settings that other users of the machine must not read off a command line. */
const SECRET = /secret|password|token|access[._]?key|account[._]?key|credential/i;
const PATIENCE_AT_EXIT_MS = 8000;

export interface BridgeListener {
  event(event: BridgeEvent, body: Buffer[]): void;
  /** Spark did not start, or has ended unasked. */
  failed(message: string): void;
}

/** A `local-cluster` writes under Spark's home, so it gets one of links. */
function writableHome(home: string, scratch: string): string {
  const copy = join(scratch, "spark-home");
  mkdirSync(copy);
  for (const name of readdirSync(home)) if (name !== "work") symlinkSync(join(home, name), join(copy, name));
  return copy;
}

/** The line of a JVM's log that best says why it ended. */
function causeIn(logFile: string, { signalCode }: ChildProcess): string {
  if (signalCode) return `its JVM was ended by ${signalCode}`;
  const lines = readFileSync(logFile, "utf8").trimEnd().split("\n");
  const cause = lines.findLast((line) => /^(Exception in|Caused by|Error)|\bERROR\b/.test(line)) ?? lines.at(-1)!;
  return cause.replace(/^Exception in thread "main" |^Caused by: |^.*\bERROR \S+ /, "") || "its JVM ended";
}

/** The JVM that runs Spark's driver, and the socket to it. Its Scala is in bridge/. */
export class Bridge {
  private readonly server = createServer((socket) => this.admit(socket));
  private readonly token = randomBytes(32).toString("hex");
  private readonly stopping = new AbortController();
  private readonly spark: SparkSettings;
  private readonly logFile: string;
  private readonly ended: Promise<void>;
  private jvm: ChildProcess | undefined;
  private socket: Socket | undefined;
  private unsent: Uint8Array[] = [];
  private isReady = false;

  constructor(
    private readonly settings: Settings,
    private readonly scratch: string,
    private readonly listener: BridgeListener,
  ) {
    this.spark = settings.spark!;
    this.logFile = this.spark.logFile ?? join(scratch, "spark.log");
    this.ended = this.run().then(
      () => this.fail(() => causeIn(this.logFile, this.jvm!)),
      (error) => this.fail(() => messageOf(error)),
    );
  }

  send(header: object, body?: Body): void {
    for (const bytes of encodeMessage(header, body)) this.unsent.push(bytes);
    this.flush();
  }

  /** The JVM ends when its standard input does, so it also ends if this process is killed. */
  async stop(): Promise<void> {
    this.stopping.abort();
    this.jvm?.stdin!.end();
    const timer = setTimeout(() => this.kill(), this.socket ? PATIENCE_AT_EXIT_MS : 0);
    await this.ended;
    clearTimeout(timer);
  }

  private kill(): void {
    try {
      if (this.jvm) process.kill(-this.jvm.pid!, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }

  private async run(): Promise<void> {
    const { installation, master, conf, isLocal, nodes } = this.spark;
    const jar = await bridgeJar(installation, this.scratch, this.stopping.signal);
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.stopping.signal.throwIfAborted();
    const isLocalCluster = master.startsWith("local-cluster");
    const home = isLocalCluster ? writableHome(installation.home, this.scratch) : installation.home;
    const flags = conf.flatMap(([key, value]) => (SECRET.test(key) ? [] : ["--conf", `${key}=${value}`]));
    const args = [...flags, "--master", master, "--deploy-mode", "client", "--class", "sparkshellts.Bridge", jar];
    const env = {
      ...((isLocal || isLocalCluster) && { SPARK_LOCAL_IP: "127.0.0.1" }),
      ...process.env,
      SPARK_HOME: home,
    };
    const log = openSync(this.logFile, "a", 0o600);
    // In a process group of its own, it does not get the terminal's Ctrl-C.
    this.jvm = spawn(join(home, "bin/spark-submit"), args, { env, stdio: ["pipe", log, log], detached: true });
    closeSync(log);
    const start = {
      port: (this.server.address() as AddressInfo).port,
      token: this.token,
      secrets: conf.filter(([key]) => SECRET.test(key)),
      nodes,
      main: bundledFile("cluster-worker"),
      settings: JSON.stringify({ ...this.settings, spark: undefined, maxResultSize: this.finiteResultSize }),
    };
    this.jvm.stdin!.on("error", () => {}).write(Buffer.concat([...encodeMessage(start)]));
    await once(this.jvm, "exit");
    this.kill();
    // What it said last may be why it ended.
    if (this.socket && !this.socket.closed) await new Promise((resolve) => this.socket!.once("close", resolve));
  }

  private get finiteResultSize(): number {
    return Math.min(this.settings.maxResultSize, Number.MAX_SAFE_INTEGER);
  }

  /** The first to show the token is the JVM, and then no one else is listened for. */
  private admit(socket: Socket): void {
    const check = (): void => {
      const shown: Buffer | null = socket.read(this.token.length);
      if (!shown) return;
      socket.off("readable", check);
      const isJvm = shown.length === this.token.length && timingSafeEqual(shown, Buffer.from(this.token));
      if (!isJvm || this.socket) return void socket.destroy();
      this.server.close();
      this.socket = socket.setNoDelay();
      this.flush();
      void this.listen(socket);
    };
    socket.on("error", () => {}).on("readable", check);
  }

  private async listen(socket: Socket): Promise<void> {
    const messages = decodeMessages<BridgeEvent>(socket);
    // A broken socket is followed by the JVM's end, which says more.
    for (let next; (next = await messages.next().catch(() => undefined)) && !next.done;) {
      const [event, body] = next.value;
      this.isReady ||= event.type === "ready";
      if (event.type === "crashed") this.fail(() => event.error);
      else this.listener.event(event, body);
    }
  }

  private flush(): void {
    if (!this.socket) return;
    this.socket.cork();
    for (const bytes of this.unsent) this.socket.write(bytes);
    this.socket.uncork();
    this.unsent = [];
  }

  private fail(cause: () => string): void {
    this.server.close();
    if (this.stopping.signal.aborted) return;
    this.stopping.abort();
    const what = this.isReady ? "Spark has stopped" : `Spark did not start on ${this.spark.master}`;
    this.listener.failed(`${what}: ${cause()}`);
  }
}
