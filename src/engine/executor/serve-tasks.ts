import { parentPort, workerData } from "node:worker_threads";
import { collectGarbageSoon } from "../inspector.js";
import { Mailbox } from "../mailbox.js";
import { speedUpBuiltIns } from "./fast-built-ins.js";
import type { ExecutorHost, ExecutorThreadData, FromExecutor, ToExecutor } from "./host.js";
import { LoadedStage } from "./loaded-stage.js";
import { TaskOutput } from "./task-output.js";

/** The life of an executor thread: it runs the tasks that it is sent, one at a time. */
export function serveTasks(): void {
  const { mailbox: end, cancellation, settings, scratch } = workerData as ExecutorThreadData;
  const backend = new Mailbox<{ value: unknown }, FromExecutor>(end);
  const tell = (message: FromExecutor): void => backend.sendQuietly(message);

  function ask<Answer>(message: FromExecutor): Answer {
    tell(message);
    for (;;) {
      const reply = backend.receive(Infinity);
      if (reply) return reply.value as Answer;
    }
  }

  let sentAhead: Extract<ToExecutor, { type: "run" }>["mapOutputs"] | undefined;
  const output = new TaskOutput((printed, waits) => (waits ? ask : tell)({ type: "print", printed, waits }));
  const host: ExecutorHost = {
    settings,
    scratch,
    sharesBlocks: true,
    isCancelled: () => Atomics.load(cancellation, 0) !== 0,
    mapOutputs: (shuffle) => sentAhead?.get(shuffle.key) ?? ask({ type: "mapOutputs", shuffle }),
    peekCached: (key, partition) => ask({ type: "peekCached", key, partition }),
    getCached: (key, partition, isDamaged) => ask({ type: "getCached", key, partition, isDamaged }),
    putCached(key, partition, block, placement) {
      // A block that is too large for a memory-only level serves this task from its file, and is not kept.
      const isKept = !block?.file || placement.useDisk;
      tell({ type: "putCached", key, partition, block: isKept ? block : undefined, placement });
      return isKept;
    },
    trackChild: (pid, isRunning) => tell({ type: "child", pid, isRunning }),
  };

  speedUpBuiltIns();
  let stage: LoadedStage | undefined;
  parentPort!.on("message", async (message: ToExecutor) => {
    if (message.type !== "run") return message.type === "forget" ? (stage = undefined) : collectGarbageSoon();
    if (message.code) stage = new LoadedStage(message.code, host);
    output.begin(message.task.job.isInspection);
    sentAhead = message.mapOutputs;
    const outcome = await stage!.run(message.task, message.shuffleRoom);
    sentAhead = undefined;
    output.flush();
    const chunks = outcome.kind === "succeeded" ? outcome.result?.chunks : undefined;
    backend.sendQuietly(
      { type: "ended", outcome },
      chunks?.map((chunk) => chunk.buffer as ArrayBuffer),
    );
  });
}
