/** Enough of a terminal to say what a person would see. Any sequence that it does not know is an error. */
export class Emulator {
  private readonly rows: string[][] = [[]];
  private row = 0;
  private column = 0;
  private unread = "";

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  /** All that has been shown, with what has scrolled off the top. */
  get text() {
    return this.rows
      .map((cells) =>
        Array.from(cells, (cell) => cell ?? " ")
          .join("")
          .trimEnd(),
      )
      .join("\n")
      .trimEnd();
  }

  get beforeCursor() {
    return Array.from({ length: this.column }, (_, i) => this.rows[this.row][i] ?? " ").join("");
  }

  write(output: string) {
    this.unread += output;
    // eslint-disable-next-line no-control-regex
    for (let piece; (piece = /^(?:\x1b\[([\d;?]*)([a-zA-Z])|[^\x1b])/u.exec(this.unread));) {
      this.unread = this.unread.slice(piece[0].length);
      if (piece[2]) this.obey(piece[2], Number(piece[1]) || 1);
      else if (piece[0] === "\r") this.column = 0;
      else if (piece[0] === "\n") this.rows[++this.row] ??= [];
      else this.put(piece[0]);
    }
  }

  private put(character: string) {
    const cells = /\p{Script=Han}/u.test(character) ? [character, ""] : [character];
    if (this.column + cells.length > this.width) {
      this.rows[++this.row] ??= [];
      this.column = 0;
    }
    for (const cell of cells) this.rows[this.row][this.column++] = cell;
  }

  private obey(code: string, count: number) {
    const top = Math.max(0, this.rows.length - this.height);
    if (code === "A") this.row = Math.max(top, this.row - count);
    else if (code === "B") this.rows[(this.row += count)] ??= [];
    else if (code === "C") this.column = Math.min(this.width - 1, this.column + count);
    else if (code === "D") this.column = Math.max(0, this.column - count);
    else if (code === "G") this.column = count - 1;
    else if (code === "J" || code === "K") {
      this.rows[this.row].splice(count === 2 ? 0 : this.column);
      if (code === "J") for (const cells of this.rows.slice(this.row + 1)) cells.splice(0);
    } else if (!"mhl".includes(code)) throw new Error(`Unknown escape sequence ${code}`);
  }
}
