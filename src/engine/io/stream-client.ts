import { SHARE_ENV, Worker } from "node:worker_threads";
import { IOException } from "../errors.js";
import type { TaskContext } from "../executor/task-context.js";
import { bundledFile } from "../installation.js";
import { Mailbox, mailboxEnds } from "../mailbox.js";
import { bytesOf } from "../values/hash.js";
import type { StreamReply, StreamRequest, StreamSource } from "./stream-thread.js";

const CANCELLATION_POLL_MS = 50;

let thread: Mailbox<StreamReply, StreamRequest> | undefined;
let streamCount = 0;

function streamThread(): Mailbox<StreamReply, StreamRequest> {
  if (thread) return thread;
  const [ours, theirs] = mailboxEnds();
  new Worker(bundledFile("stream-thread"), {
    workerData: theirs,
    transferList: [theirs.port],
    env: SHARE_ENV,
    execArgv: [],
  });
  return (thread = new Mailbox(ours));
}

/** Reads an asynchronous source from inside a task, by blocking while another thread waits for it. */
export function* readStream(source: StreamSource, context: TaskContext): Generator<Buffer> {
  const id = streamCount++;

  function ask(request: StreamRequest): StreamReply {
    streamThread().send(request);
    for (;;) {
      const reply = streamThread().receive(CANCELLATION_POLL_MS);
      if (reply?.id === id) {
        if (reply.stderr) process.stderr.write(reply.stderr);
        if (reply.error) throw new IOException(reply.error);
        return reply;
      }
      context.killTaskIfInterrupted();
    }
  }

  context.addTaskCompletionListener(() => streamThread().send({ id, type: "close" }));
  const { pid } = ask({ id, type: "open", source });
  if (pid) context.host.trackChild(pid, true);
  for (let bytes; (bytes = ask({ id, type: "next" }).bytes);) yield bytesOf(bytes);
  if (pid) context.host.trackChild(pid, false);
  streamThread().send({ id, type: "close" });
}
