// The scheduler has a thread of its own, because the driver blocks while a job runs, and someone with a free event
// loop must hear from the executors and see them die.
import { workerData } from "node:worker_threads";
import { Mailbox, type MailboxEnd } from "../mailbox.js";
import type { Settings } from "../settings.js";
import { ThreadBackend } from "./local/thread-backend.js";
import type { ToDriver, ToScheduler } from "./protocol.js";
import { Scheduler } from "./scheduler.js";
import { removeAbandonedScratch } from "../io/scratch.js";

export interface SchedulerThreadData {
  readonly mailbox: MailboxEnd;
  readonly settings: Settings;
  readonly scratch: string;
}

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
process.on("uncaughtException", (error) => tellDriver({ type: "crashed", message: error.stack ?? error.message }));

const scheduler = new Scheduler(new ThreadBackend(settings, scratch), settings, tellDriver);
driver.port.on("message", (message: ToScheduler) => void scheduler.receive(message));
removeAbandonedScratch(settings.localDirectory);
