import { PassThrough } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";

const LINE_END = /\r\n?|\n/;

/**
 * Stands between the terminal and the line editor, and passes keys on only while a line is wanted. So what is pasted
 * or typed ahead appears line by line behind its prompts, with each answer under its input.
 */
export class Keyboard {
  /** What the line editor reads. */
  readonly keys: PassThrough;
  private held = "";
  private isOpen = false;
  private hasEnded = false;
  private lastKeyAt = 0;

  constructor(private readonly stdin: NodeJS.ReadStream) {
    this.keys = Object.assign(new PassThrough(), { setRawMode: (isRaw: boolean) => stdin.setRawMode(isRaw) });
    stdin.setEncoding("utf8").on("data", (text: string) => {
      this.held += text;
      this.lastKeyAt = performance.now();
      this.release();
    });
    stdin.on("end", () => {
      this.hasEnded = true;
      this.release();
    });
  }

  /** Passes keys on, up to the end of one line. */
  open(): void {
    this.isOpen = true;
    this.stdin.resume();
    this.release();
  }

  /** The lines that are held back, once no key has come for `milliseconds`, which ends a paste. */
  async linesAhead(milliseconds: number): Promise<string[]> {
    while (performance.now() - this.lastKeyAt < milliseconds) await sleep(milliseconds);
    return this.held.split(LINE_END);
  }

  dropHeld(): void {
    this.held = "";
  }

  private release(): void {
    if (!this.isOpen) return;
    const end = LINE_END.exec(this.held);
    const text = end ? `${this.held.slice(0, end.index)}\n` : this.held;
    this.held = end ? this.held.slice(end.index + end[0].length) : "";
    this.isOpen = !end;
    if (text) this.keys.write(text);
    if (this.hasEnded && !end) this.keys.end();
  }
}
