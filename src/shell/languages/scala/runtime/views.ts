import { SHOW, type RecordIterator } from "../../../../engine/index.js";
import { like, type Source } from "./collection.js";
import { of } from "./iterator.js";

type Step = (elements: RecordIterator<unknown>) => RecordIterator<unknown>;

/** A sequence with steps that run again each time it is read. Scala names it by a letter for each step. */
export class View implements Iterable<unknown> {
  constructor(
    private readonly source: Source,
    private readonly steps: readonly Step[] = [],
    private readonly letters: string = "",
  ) {}

  after(letter: string, step: Step): View {
    return new View(this.source, [...this.steps, step], this.letters + letter);
  }

  force(): Source {
    return like(this.source, [...this]);
  }

  [Symbol.iterator](): Iterator<unknown> {
    return this.steps.reduce((elements, step) => step(elements), of(this.source));
  }

  [SHOW](): string {
    return `SeqView${this.letters}(...)`;
  }
}
