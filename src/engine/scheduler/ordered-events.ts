import type { JobEvent, Printed } from "./protocol.js";

/** One task's place in line, which its retries keep. */
export interface Place {
  readonly held: JobEvent[];
  heldCharacters: number;
  isRunning: boolean;
  isClosed: boolean;
  resume?: () => void;
}

const MAX_HELD_CHARACTERS = 16 * 2 ** 20;

/**
 * Passes on what tasks print and return in partition order, whichever task ends first. The first in line is heard at
 * once; the others are held until their turn.
 */
export class OrderedEvents {
  private line: Place[] = [];
  private first = 0;
  private readonly paused = new Set<Place>();

  /** `emit` calls `resume`, if there is one, when the driver has written the event out. */
  constructor(private readonly emit: (event: JobEvent, resume?: () => void) => void) {}

  join(): Place {
    const place: Place = { held: [], heldCharacters: 0, isRunning: false, isClosed: false };
    this.line.push(place);
    return place;
  }

  print(place: Place, printed: readonly Printed[], resume?: () => void): void {
    if (place === this.line[this.first])
      return this.emit({ type: "print", printed, wantsReceipt: Boolean(resume) }, resume);
    place.held.push({ type: "print", printed, wantsReceipt: false });
    for (const { text } of printed) place.heldCharacters += text.length;
    if (place.heldCharacters < MAX_HELD_CHARACTERS) return resume?.();
    place.resume ??= resume;
    this.paused.add(place);
    this.advance();
  }

  close(place: Place, ...events: JobEvent[]): void {
    place.held.push(...events);
    place.isClosed = true;
    this.advance();
  }

  advance(): void {
    for (let place; (place = this.line[this.first]); this.first++) {
      for (const event of place.held.splice(0)) this.emit(event);
      if (!place.isClosed) break;
    }
    const head = this.line[this.first];
    for (const place of this.paused) {
      // While the first in line has no executor, a paused task would keep it from getting one.
      if (place !== head && head?.isRunning) continue;
      this.paused.delete(place);
      place.resume?.();
      place.resume = undefined;
    }
    if (!head) [this.line, this.first] = [[], 0];
  }

  /** Passes on what is held for the places up to `last`, and forgets the rest: their job has failed. */
  abandon(last?: Place): void {
    for (const place of this.line.slice(this.first, last ? this.line.indexOf(last) + 1 : this.first)) {
      for (const event of place.held) this.emit(event);
    }
    [this.line, this.first] = [[], 0];
    this.advance();
  }
}
