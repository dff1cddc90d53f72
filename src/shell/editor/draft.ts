import type { REPLServer } from "node:repl";
import { PassThrough, Writable } from "node:stream";
import { loadDependency } from "../../engine/index.js";

export interface Text {
  readonly text: string;
  readonly cursor: number;
}

let lineEditor: REPLServer | undefined;

/**
 * What a key makes of one line. node:repl knows the keys, and keeps what was cut. It does not draw, for it can neither
 * highlight nor, before Node 24, hold more than one line.
 */
function edited({ text, cursor }: Text, key: string): Text {
  lineEditor ??= loadDependency<typeof import("node:repl")>("node:repl").start({
    input: new PassThrough(),
    output: new Writable({ write: (_chunk, _encoding, done) => done() }),
    terminal: true,
    // Previews and Node's completion evaluate what is typed, which here could start a job.
    preview: false,
    completer: (line: string) => [[], line],
    eval: () => {},
  });
  Object.assign(lineEditor, { line: text, cursor }).input.emit("data", key);
  return { text: lineEditor.line, cursor: lineEditor.cursor };
}

/** The input that is being typed, of one line or many. */
export class Draft implements Text {
  private readonly earlier: Text[] = [];

  constructor(
    public text: string,
    public cursor: number = text.length,
  ) {}

  get isAtLineStart(): boolean {
    return this.cursor === this.lineAround(this.cursor).start;
  }

  get isAtLineEnd(): boolean {
    return this.cursor === this.lineAround(this.cursor).end;
  }

  replace(start: number, end: number, text: string): void {
    const changed = this.text.slice(0, start) + text + this.text.slice(end);
    if (changed !== this.text) this.earlier.push({ text: this.text, cursor: this.cursor });
    [this.text, this.cursor] = [changed, start + text.length];
  }

  insert(text: string): void {
    this.replace(this.cursor, this.cursor, text);
  }

  undo(): void {
    Object.assign(this, this.earlier.pop());
  }

  /** Applies an editing key to the line that the cursor is in. */
  press(key: string): void {
    const { start, end } = this.lineAround(this.cursor);
    const line = edited({ text: this.text.slice(start, end), cursor: this.cursor - start }, key);
    this.replace(start, end, line.text);
    this.cursor = start + line.cursor;
  }

  /** Goes to the line above or below, and says whether there is one. */
  changeLine(direction: -1 | 1): boolean {
    const { start, end } = this.lineAround(this.cursor);
    if (direction < 0 ? start === 0 : end === this.text.length) return false;
    const column = [...this.text.slice(start, this.cursor)].length;
    const other = this.lineAround(direction < 0 ? start - 1 : end + 1);
    this.cursor = other.start + [...this.text.slice(other.start, other.end)].slice(0, column).join("").length;
    return true;
  }

  private lineAround(position: number): { start: number; end: number } {
    const end = this.text.indexOf("\n", position);
    return { start: this.text.slice(0, position).lastIndexOf("\n") + 1, end: end < 0 ? this.text.length : end };
  }
}
