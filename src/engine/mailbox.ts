import { MessageChannel, receiveMessageOnPort, type MessagePort, type Transferable } from "node:worker_threads";

/** One end of a channel, in a form that can be given to a new thread. */
export interface MailboxEnd {
  readonly port: MessagePort;
  /** How many messages each end has been sent: what a blocked thread waits on. */
  readonly counters: Int32Array;
  readonly side: 0 | 1;
}

export function mailboxEnds(): [MailboxEnd, MailboxEnd] {
  const { port1, port2 } = new MessageChannel();
  const counters = new Int32Array(new SharedArrayBuffer(8));
  return [
    { port: port1, counters, side: 0 },
    { port: port2, counters, side: 1 },
  ];
}

/** A channel between two threads that can also be read without the event loop, by blocking. */
export class Mailbox<Incoming, Outgoing> {
  constructor(private readonly end: MailboxEnd) {}

  get port(): MessagePort {
    return this.end.port;
  }

  send(message: Outgoing, transfer?: Transferable[]): void {
    this.sendQuietly(message, transfer);
    Atomics.add(this.end.counters, 1 - this.end.side, 1);
    Atomics.notify(this.end.counters, 1 - this.end.side);
  }

  /** Sends without waking a blocked reader, which saves a thread switch for news that can wait. */
  sendQuietly(message: Outgoing, transfer?: Transferable[]): void {
    this.end.port.postMessage(message, transfer);
  }

  /** Blocks until a message comes, or the time is up. */
  receive(milliseconds: number): Incoming | undefined {
    const { port, counters, side } = this.end;
    const seen = Atomics.load(counters, side);
    const waiting = receiveMessageOnPort(port);
    if (waiting) return waiting.message as Incoming;
    Atomics.wait(counters, side, seen, milliseconds);
    return receiveMessageOnPort(port)?.message as Incoming | undefined;
  }
}
