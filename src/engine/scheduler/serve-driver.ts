// The scheduler has a thread of its own, because the driver blocks while a job runs, and someone with a free event
// loop must hear from the executors and see them die.
import { workerData } from "node:worker_threads";
import { removeAbandonedScratch } from "../io/scratch.js";
import { Mailbox, type MailboxEnd } from "../mailbox.js";
import type { Settings } from "../settings.js";
import type { ToDriver, ToScheduler } from "./protocol.js";

export interface SchedulerThreadData {
  readonly mailbox: MailboxEnd;
  readonly settings: Settings;
  readonly scratch: string;
}

/** The local engine's scheduler, or the one that hands jobs to Spark. */
type SchedulerMaker = (
  settings: Settings,
  scratch: string,
  tellDriver: (message: ToDriver) => void,
) => { receive(message: ToScheduler): Promise<void> };

export function serveDriver(makeScheduler: SchedulerMaker): void {
  const { mailbox: end, settings, scratch } = workerData as SchedulerThreadData;
  const driver = new Mailbox<ToScheduler, ToDriver>(end);

  function tellDriver(message: ToDriver): void {
    if (message.type === "result") {
      driver.sendQuietly(
        message,
        message.result.chunks.map((chunk) => chunk.buffer as ArrayBuffer),
      );
    } else if (message.type === "accumulators") {
      driver.sendQuietly(message);
    } else {
      driver.send(message);
    }
  }

  // A blocked driver would never hear of this thread's death.
  process.on("uncaughtException", (error) =>
    tellDriver({ type: "crashed", message: `The scheduler has crashed: ${error.stack ?? error.message}` }),
  );

  const scheduler = makeScheduler(settings, scratch, tellDriver);
  driver.port.on("message", (message: ToScheduler) => void scheduler.receive(message));
  removeAbandonedScratch(settings.localDirectory);
}
