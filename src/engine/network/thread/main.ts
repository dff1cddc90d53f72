// The network thread: it runs operations for the one thread that started it.
import { workerData } from "node:worker_threads";
import { Mailbox, type MailboxEnd } from "../../mailbox.js";
import type { Link, NetworkReply, NetworkRequest } from "../protocol.js";
import { OPERATIONS, type Operations } from "./operations.js";
import { reasonOf } from "./retry.js";

type Running = Promise<unknown> | AsyncGenerator<unknown, void>;

const caller = new Mailbox<NetworkRequest, NetworkReply>(workerData as MailboxEnd);
const calls = new Map<number, { running: Running; aborter: AbortController }>();

async function answer(request: NetworkRequest): Promise<Omit<NetworkReply, "id">> {
  if (request.type === "start") {
    const aborter = new AbortController();
    const operation = OPERATIONS[request.operation as keyof Operations] as (link: Link, ...args: unknown[]) => Running;
    const running = operation({ ...request.limits, signal: aborter.signal }, ...request.args);
    calls.set(request.id, { running, aborter });
  }
  const { running } = calls.get(request.id)!;
  if (running instanceof Promise) return { value: await running };
  const { value, done } = await running.next();
  return { value, isDone: done };
}

function close(id: number): void {
  const { running, aborter } = calls.get(id) ?? {};
  calls.delete(id);
  aborter?.abort();
  if (running && !(running instanceof Promise)) running.return().catch(() => {});
}

caller.port.on("message", async (request: NetworkRequest) => {
  const { id } = request;
  if (request.type === "close") return close(id);
  caller.send({ id, ...(await answer(request).catch((error) => ({ error: reasonOf(error) }))) });
});

// A blocked caller cannot see this thread die, and would wait for ever.
process.on("uncaughtException", (error) => {
  for (const id of calls.keys()) caller.send({ id, error: reasonOf(error) });
});
// A request that was given up on, for a time-out or a lost connection, may still fail later.
process.on("unhandledRejection", () => {});
