/** Ctrl-R: a search backwards through earlier inputs. It ignores case unless the query has a capital. */
export class Search {
  query = "";
  hasFailed = false;
  /** The last input that matched, and where. */
  match: { index: number; start: number; end: number } | undefined;

  constructor(private readonly inputs: readonly string[]) {}

  get input(): string | undefined {
    return this.match && this.inputs[this.match.index];
  }

  lookFor(query: string): void {
    const from = this.match && query.startsWith(this.query) ? this.match.index : this.inputs.length - 1;
    this.query = query;
    this.find(from, -1);
  }

  /** Goes on to an older or a newer match that is not the same text again. */
  again(direction: -1 | 1): void {
    this.find((this.match?.index ?? this.inputs.length) + direction, direction, this.input);
  }

  private find(from: number, direction: number, except?: string): void {
    const pattern = new RegExp(this.query.replace(/[^\w\s]/g, "\\$&"), /\p{Lu}/u.test(this.query) ? "" : "i");
    for (let index = from; index >= 0 && index < this.inputs.length; index += direction) {
      const start = this.inputs[index] === except ? -1 : this.inputs[index].search(pattern);
      if (start < 0) continue;
      [this.match, this.hasFailed] = [{ index, start, end: start + this.query.length }, false];
      return;
    }
    this.hasFailed = true;
  }
}
