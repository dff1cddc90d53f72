/** A key as the bytes that it sends, text that was typed, or text that came all at once. */
export interface Stroke {
  readonly kind: "key" | "text" | "paste";
  readonly text: string;
}

const [PASTE_START, PASTE_END] = ["\x1b[200~", "\x1b[201~"];
const [MARK_PASTES, STOP_MARKING_PASTES] = ["\x1b[?2004h", "\x1b[?2004l"];
/** The bytes of one key, and the lines of a paste, come closer together than this. */
const BURST_MS = 15;
/** A paste whose end mark has been lost must not swallow the keys after it. */
const PASTE_END_MS = 2000;

/* eslint-disable no-control-regex */
const ESCAPE_SEQUENCE = /^\x1b+(?:\[[0-?]*[ -/]*[@-~]|O.|[^[O\x1b])/u;
const RUN_OF_TEXT = /^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*/;
/* eslint-enable no-control-regex */

/** What is typed or pasted, one stroke at a time. What has not been asked for yet waits here. */
export class Keyboard {
  private held = "";
  private hasEnded = false;
  private wake: (() => void) | undefined;

  constructor(
    private readonly stdin: NodeJS.ReadStream,
    private readonly write: (text: string) => void,
  ) {
    stdin.setEncoding("utf8").on("data", (text: string) => {
      this.held += text;
      this.wake?.();
    });
    const end = (): void => {
      this.hasEnded = true;
      this.wake?.();
    };
    stdin.on("end", end).on("error", end);
    process.on("exit", () => stdin.isRaw && this.release());
  }

  /** Takes each key as it comes, and asks the terminal to mark pastes. */
  capture(): void {
    if (this.hasEnded) return;
    this.stdin.setRawMode(true).resume();
    this.write(MARK_PASTES);
  }

  /** Gives the terminal back. In raw mode Ctrl-C is only a character, which nothing would read while an input runs. */
  release(): void {
    if (this.hasEnded) return;
    this.write(STOP_MARKING_PASTES);
    this.stdin.pause().setRawMode(false);
  }

  get hasMore(): boolean {
    return this.held !== "";
  }

  dropHeld(): void {
    this.held = "";
  }

  /** Nothing comes once the terminal has gone. */
  async next(): Promise<Stroke | undefined> {
    while (!this.hasMore) if (!(await this.waitForMore())) return undefined;
    if (this.held.startsWith("\x1b")) return this.escaped();
    const run = (): string => RUN_OF_TEXT.exec(this.held)![0];
    // Not every terminal marks a paste, but nobody types a further line within the burst of a line's end.
    if (/[\r\n]/.test(run())) while (run() === this.held && (await this.waitForMore(BURST_MS)));
    if (/(\r\n|\r(?!\n)|\n)[^]/.test(run())) return this.take("paste", run().length);
    const typed = /^[^\t\r\n]*/.exec(run())![0];
    return typed ? this.take("text", typed.length) : this.take("key", this.held.startsWith("\r\n") ? 2 : 1);
  }

  private async escaped(): Promise<Stroke> {
    while (!ESCAPE_SEQUENCE.test(this.held) && (await this.waitForMore(3 * BURST_MS)));
    const key = this.take("key", ESCAPE_SEQUENCE.exec(this.held)?.[0].length ?? 1);
    if (!key.text.endsWith(PASTE_START)) return key;
    while (!this.held.includes(PASTE_END) && (await this.waitForMore(PASTE_END_MS)));
    const paste = this.take("paste", this.held.split(PASTE_END, 1)[0].length);
    this.held = this.held.slice(PASTE_END.length);
    return paste;
  }

  private take(kind: Stroke["kind"], length: number): Stroke {
    const text = this.held.slice(0, length);
    this.held = this.held.slice(length);
    return { kind, text: text.replace(/\r\n?/g, "\n") };
  }

  private async waitForMore(milliseconds?: number): Promise<boolean> {
    if (this.hasEnded) return false;
    const { length } = this.held;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      // The immediate lets what came while the thread was busy be read first.
      if (milliseconds !== undefined) timer = setTimeout(() => setImmediate(resolve), milliseconds);
    });
    clearTimeout(timer);
    return this.held.length > length;
  }
}
