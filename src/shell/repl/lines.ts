/** Lines that arrive over time, from a pipe or a file. */
export class LineQueue {
  private lines: string[] = [];
  private position = 0;
  private unended = "";
  private hasEnded = false;
  private wake: (() => void) | undefined;
  /** How many lines have been taken. */
  taken = 0;

  static of(text: string): LineQueue {
    const queue = new LineQueue();
    queue.write(text);
    queue.end();
    return queue;
  }

  static from(stream: NodeJS.ReadStream): LineQueue {
    const queue = new LineQueue();
    stream
      .setEncoding("utf8")
      .on("data", (text: string) => queue.write(text))
      .on("end", () => queue.end());
    return queue;
  }

  write(text: string): void {
    const lines = text.split("\n");
    lines[0] = this.unended + lines[0];
    this.unended = lines.pop()!;
    for (const line of lines) this.lines.push(line.replace(/^\ufeff|\r$/g, ""));
    this.wake?.();
  }

  end(): void {
    if (this.unended) this.write("\n");
    this.hasEnded = true;
    this.wake?.();
  }

  /** The line `ahead` lines from the next, if it comes within the time. */
  async peek(ahead: number, milliseconds: number = Infinity): Promise<string | undefined> {
    let isLate = false;
    while (this.position + ahead >= this.lines.length && !this.hasEnded && !isLate) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        // The immediate lets input that came while an earlier job blocked the thread be read first.
        if (milliseconds < Infinity)
          timer = setTimeout(() => setImmediate(() => resolve(void (isLate = true))), milliseconds);
      });
      clearTimeout(timer);
    }
    return this.lines[this.position + ahead];
  }

  /** The next line, or nothing at the end. */
  async take(): Promise<string | undefined> {
    const line = await this.peek(0);
    if (line === undefined) return undefined;
    this.taken++;
    if (++this.position === this.lines.length) [this.lines, this.position] = [[], 0];
    return line;
  }
}
