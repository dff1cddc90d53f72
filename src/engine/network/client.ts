// Network clients are asynchronous, and actions and tasks are not. So the driver and each executor start a thread of
// their own on first use, which runs the operations in thread/, and block until it answers.
import { SHARE_ENV, Worker, type WorkerOptions } from "node:worker_threads";
import { IOException } from "../errors.js";
import { TaskContext } from "../executor/task-context.js";
import { bundledFile } from "../installation.js";
import type { Closer } from "../io/files.js";
import { Mailbox, mailboxEnds } from "../mailbox.js";
import { guarded, onInterrupt } from "../waiting.js";
import type { Link, NetworkLimits, NetworkReply, NetworkRequest } from "./protocol.js";
import type { Operations } from "./thread/operations.js";

type Name = keyof Operations;
type Arguments<N extends Name> = Operations[N] extends (link: Link, ...args: infer Args) => unknown ? Args : never;
type Answer<N extends Name> =
  ReturnType<Operations[N]> extends AsyncGenerator<infer Value> ? Value : Awaited<ReturnType<Operations[N]>>;

export interface Caller {
  /** What an error starts with. It holds no password. */
  readonly subject: string;
  readonly limits: NetworkLimits;
}

const CANCELLATION_POLL_MS = 50;

let thread: Mailbox<NetworkReply, NetworkRequest> | undefined;
let callCount = 0;
/** The open calls, each with its reply if that has come. */
const replies = new Map<number, NetworkReply | undefined>();

function networkThread(): Mailbox<NetworkReply, NetworkRequest> {
  if (thread) return thread;
  const [ours, theirs] = mailboxEnds();
  // The clients' notices about their own future releases are nothing that a user can act on.
  const options: WorkerOptions = {
    workerData: theirs,
    transferList: [theirs.port],
    env: SHARE_ENV,
    execArgv: ["--no-warnings"],
  };
  new Worker(bundledFile("network-thread"), options).unref();
  return (thread = new Mailbox(ours));
}

/** An operation that has been started, and runs while its caller does something else. */
export class Call<N extends Name> {
  private readonly id = callCount++;
  private readonly stopListening = onInterrupt(() => this.close());

  constructor(
    private readonly caller: Caller,
    operation: N,
    ...args: Arguments<N>
  ) {
    replies.set(this.id, undefined);
    networkThread().send({ id: this.id, type: "start", operation, limits: caller.limits, args });
  }

  /** The answer of an operation that has one. */
  result(): Answer<N> {
    try {
      return this.reply().value as Answer<N>;
    } finally {
      this.close();
    }
  }

  /** The next answer of an operation that has many. The one after it is fetched meanwhile, and no more. */
  next(): IteratorResult<Answer<N>> {
    const { value, isDone } = this.reply();
    if (isDone) this.close();
    else networkThread().send({ id: this.id, type: "next" });
    return { value, done: isDone } as IteratorResult<Answer<N>>;
  }

  close(): void {
    this.stopListening();
    if (replies.delete(this.id)) networkThread().send({ id: this.id, type: "close" });
  }

  private reply(): NetworkReply {
    guarded(() => {
      while (replies.has(this.id) && !replies.get(this.id)) {
        TaskContext.get()?.killTaskIfInterrupted();
        const reply = networkThread().receive(CANCELLATION_POLL_MS);
        if (reply && replies.has(reply.id)) replies.set(reply.id, reply);
      }
    });
    const reply = replies.get(this.id) ?? { id: this.id, error: "the connection was closed" };
    if (reply.error === undefined) return (replies.set(this.id, undefined), reply);
    this.close();
    throw new IOException(`${this.caller.subject}: ${reply.error}`);
  }
}

export function ask<N extends Name>(caller: Caller, operation: N, ...args: Arguments<N>): Answer<N> {
  return new Call(caller, operation, ...args).result();
}

export function* pull<N extends Name>(
  caller: Caller,
  task: Closer,
  operation: N,
  ...args: Arguments<N>
): Generator<Answer<N>> {
  const call = new Call(caller, operation, ...args);
  task.addTaskCompletionListener(() => call.close());
  for (let step = call.next(); !step.done; step = call.next()) yield step.value;
}
