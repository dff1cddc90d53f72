import type { Printed } from "../scheduler/protocol.js";

/** A task's first writes go out one by one, so that they show even if it then hangs or dies. */
const PROMPT_WRITES = 200;
const MAX_DELAY_MS = 50;
const MAX_BATCH_CHARACTERS = 64 * 1024;

/** Takes over this thread's standard streams, which Node could only pass on through the blocked driver's event loop. */
export class TaskOutput {
  private batch: { stream: Printed["stream"]; text: string }[] = [];
  private characters = 0;
  private writes = 0;
  private flushedAt = 0;
  private isMuted = false;

  /** With `waits`, `send` returns only when there is room for more, so that a slow reader slows the task. */
  constructor(private readonly send: (printed: Printed[], waits: boolean) => void) {
    for (const stream of ["stdout", "stderr"] as const) {
      process[stream].write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
        this.write(stream, typeof data === "string" ? data : Buffer.from(data).toString());
        const done = rest.at(-1);
        if (typeof done === "function") done();
        return true;
      };
    }
  }

  begin(isMuted: boolean): void {
    [this.isMuted, this.writes] = [isMuted, 0];
  }

  flush(): void {
    if (this.batch.length === 0) return;
    const { batch, characters } = this;
    [this.batch, this.characters, this.flushedAt] = [[], 0, Date.now()];
    this.send(batch, characters >= MAX_BATCH_CHARACTERS);
  }

  private write(stream: Printed["stream"], text: string): void {
    if (this.isMuted) return;
    const last = this.batch.at(-1);
    if (last?.stream === stream) last.text += text;
    else this.batch.push({ stream, text });
    this.characters += text.length;
    const isDue = ++this.writes <= PROMPT_WRITES || Date.now() - this.flushedAt > MAX_DELAY_MS;
    if (isDue || this.characters >= MAX_BATCH_CHARACTERS) this.flush();
  }
}
