import { painted, type Paint, type Span, type Style } from "../colours.js";
import { layOut, type Cell, type Place } from "./layout.js";

/** What is being edited, with its prompts and whatever stands under it. */
export interface Picture {
  readonly spans: readonly Span[];
  /** Where the cursor is in their text. */
  readonly cursor: number;
}

const ORIGIN: Place = { row: 0, column: 0 };

const placeBefore = (cells: readonly Cell[], index: number): Place => cells[index - 1]?.after ?? ORIGIN;

const cursorIn = (cells: readonly Cell[], offset: number): Place =>
  cells.findLast((cell) => cell.offset < offset)?.after ?? ORIGIN;

function move(from: Place, to: Place): string {
  const by = (distance: number, back: string, forth: string): string =>
    distance === 0 ? "" : `\x1b[${Math.abs(distance)}${distance < 0 ? back : forth}`;
  return by(to.row - from.row, "A", "B") + by(to.column - from.column, "D", "C");
}

/** The rows of the terminal that the editor draws on. It rewrites them from the first character that has changed. */
export class Screen {
  private picture: Picture | undefined;
  private cells: readonly Cell[] = [];
  private cursor = ORIGIN;
  /** The first row that is shown of a picture taller than the terminal. */
  private top = 0;
  /** The screen's own writes, which do not pass through `keepOutputAbove`. */
  readonly write: (text: string) => void;

  constructor(
    private readonly stdout: NodeJS.WriteStream,
    private readonly paint: Paint,
  ) {
    this.write = stdout.write.bind(stdout);
    stdout.on("resize", () => {
      if (!this.picture) return;
      // Terminals wrap their lines anew, and the cursor goes with its character.
      const { row, column } = cursorIn(layOut(this.picture.spans, this.width), this.picture.cursor);
      this.cursor = { row: Math.max(0, row - this.top), column };
      this.redrawAfter(() => {});
    });
  }

  get width(): number {
    return Math.max(2, this.stdout.columns || 80);
  }

  get height(): number {
    return this.stdout.rows || 24;
  }

  draw(picture: Picture): void {
    this.picture = picture;
    const cells = layOut(picture.spans, this.width);
    const { row, column } = cursorIn(cells, picture.cursor);
    const lastRow = placeBefore(cells, cells.length).row;
    this.top = Math.max(0, Math.min(row, lastRow - this.height + 1));
    const shown = cells.flatMap((cell, i) =>
      placeBefore(cells, i).row >= this.top && cell.after.row < this.top + this.height
        ? { ...cell, after: { ...cell.after, row: cell.after.row - this.top } }
        : [],
    );
    this.show(shown, { row: row - this.top, column });
  }

  /** Draws a picture whole and for good, and goes on under it. */
  finish(spans: readonly Span[]): void {
    const cells = layOut(spans, this.width);
    const end = placeBefore(cells, cells.length);
    this.show(cells, end);
    if (end.column > 0) this.write("\r\n");
    [this.picture, this.cells, this.cursor, this.top] = [undefined, [], ORIGIN, 0];
  }

  /** Takes the picture away while something else is written. */
  redrawAfter(action: () => void): void {
    this.write(`${move(this.cursor, { ...this.cursor, row: 0 })}\r\x1b[J`);
    [this.cells, this.cursor] = [[], ORIGIN];
    action();
    if (this.picture) this.draw(this.picture);
  }

  /** What a timer or a background job prints goes above the input that is being typed. */
  keepOutputAbove(stream: NodeJS.WriteStream): void {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (data: string | Uint8Array, ...rest: unknown[]): boolean => {
      if (!this.picture || data.length === 0) return write(data, ...rest);
      this.redrawAfter(() => {
        write(data, ...rest);
        if (!Buffer.from(data).toString().endsWith("\n")) write("\n");
      });
      return true;
    };
  }

  private show(cells: readonly Cell[], cursor: Place): void {
    const old = this.cells;
    let same = 0;
    while (cells[same] && cells[same].drawing === old[same]?.drawing && cells[same].style === old[same].style) same++;
    let text = "";
    if (same < Math.max(cells.length, old.length)) {
      const runs: { text: string; style: Style | undefined }[] = [];
      for (const { drawing, style } of cells.slice(same)) {
        if (runs.length > 0 && runs.at(-1)!.style === style) runs.at(-1)!.text += drawing;
        else runs.push({ text: drawing, style });
      }
      text =
        move(this.cursor, placeBefore(old, same)) + (same < old.length ? "\x1b[J" : "") + painted(runs, this.paint);
      this.cursor = placeBefore(cells, cells.length);
    }
    this.write(text + move(this.cursor, cursor));
    [this.cells, this.cursor] = [cells, cursor];
  }
}
