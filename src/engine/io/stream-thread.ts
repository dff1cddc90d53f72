// Node can only inflate a stream, or read a command's output, asynchronously, and a task is synchronous. So this
// thread does that work for one executor, which blocks until each piece is ready.
import { spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { workerData } from "node:worker_threads";
import { createUnzip } from "node:zlib";
import { codeOf, messageOf } from "../errors.js";
import { Mailbox, type MailboxEnd } from "../mailbox.js";
import { fileSystem } from "./file-system.js";
import { NO_CLOSER } from "./files.js";
import { adoptMounts, type Mount } from "./remote/mounts.js";

export type StreamSource =
  | { readonly kind: "inflate"; readonly path: string; readonly mounts: readonly Mount[] }
  | {
      readonly kind: "command";
      readonly command: readonly string[];
      readonly env: Readonly<Record<string, string>>;
      readonly inputFile: string;
    };

export type StreamRequest =
  | { readonly id: number; readonly type: "open"; readonly source: StreamSource }
  | { readonly id: number; readonly type: "next" | "close" };

export interface StreamReply {
  readonly id: number;
  readonly pid?: number;
  /** Left out at the stream's end. */
  readonly bytes?: Uint8Array;
  readonly stderr?: string;
  readonly error?: string;
}

interface OpenStream {
  readonly pid?: number;
  next(): Promise<Omit<StreamReply, "id">>;
  close(): void;
}

function* contentOf(path: string): Generator<Buffer> {
  const file = fileSystem.open(path, NO_CLOSER);
  try {
    for (const piece of file.pieces(0)) yield Buffer.from(piece);
  } finally {
    file.close();
  }
}

function inflate({ path, mounts }: Extract<StreamSource, { kind: "inflate" }>): OpenStream {
  adoptMounts(mounts);
  const output = pipeline(Readable.from(contentOf(path)), createUnzip({ chunkSize: 64 * 1024 }), () => {});
  // `pipeline` stops listening once all is written, and a cut archive fails after that. The iterator reports it.
  output.on("error", () => {});
  const pieces = output[Symbol.asyncIterator]();
  return {
    next: () =>
      pieces.next().then(
        ({ value }) => ({ bytes: value }),
        (error) => ({ error: `Could not decompress ${path}: ${messageOf(error)}` }),
      ),
    close: () => output.destroy(),
  };
}

function run({ command, env, inputFile }: Extract<StreamSource, { kind: "command" }>): OpenStream {
  const input = openSync(inputFile, "r");
  const child = spawn(command[0], command.slice(1), {
    env: { ...process.env, ...env },
    stdio: [input, "pipe", "pipe"],
  });
  closeSync(input);
  let stderr = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  const failure = new Promise<string | undefined>((resolve) => {
    child.on("error", (error) =>
      resolve(
        `Cannot run program "${command[0]}": ${codeOf(error) === "ENOENT" ? "No such file or directory" : error.message}`,
      ),
    );
    child.on("close", (status, signal) =>
      resolve(
        status === 0
          ? undefined
          : `Subprocess exited with status ${status ?? signal}. Command ran: ${command.join(" ")}`,
      ),
    );
  });
  // Node throws away an ended child's output unless something is already reading it.
  child.stdout?.on("readable", () => {});
  const pieces = child.stdout?.[Symbol.asyncIterator]();
  return {
    pid: child.pid,
    async next() {
      const bytes: Buffer | undefined = child.pid ? (await pieces?.next())?.value : undefined;
      const reply = { bytes, error: bytes ? undefined : await failure, stderr };
      stderr = "";
      return reply;
    },
    close() {
      child.kill("SIGKILL");
      child.stdout?.destroy();
    },
  };
}

const executor = new Mailbox<StreamRequest, StreamReply>(workerData as MailboxEnd);
const streams = new Map<number, OpenStream>();

async function answer(request: StreamRequest): Promise<Omit<StreamReply, "id">> {
  if (request.type !== "open") return streams.get(request.id)!.next();
  const stream = request.source.kind === "inflate" ? inflate(request.source) : run(request.source);
  streams.set(request.id, stream);
  return { pid: stream.pid };
}

let lastId = -1;
// A blocked executor cannot see this thread die, and would wait for ever.
process.on("uncaughtException", (error) => executor.send({ id: lastId, error: messageOf(error) }));

executor.port.on("message", async (request: StreamRequest) => {
  const id = (lastId = request.id);
  if (request.type !== "close")
    return executor.send({ id, ...(await answer(request).catch((error) => ({ error: messageOf(error) }))) });
  streams.get(id)?.close();
  streams.delete(id);
});
