// An entry is a method's name and one sentence, and then its example:
//   reduce: Merges all records into one.
//     ts> nums.reduce((a, b) => a + b)
//     scala> nums.reduce(_ + _)
//     // 10
// A line behind a bare `>` is the same in both languages. The comment is the last line's value, where `...` stands for
// any text. An example that needs a server calls its host `server`. The signature is not written here, but
// taken from signatures/spark.ts.
import type { Language } from "../languages/language.js";

/** What the methods of each section of a table do to a job. */
export const EFFECTS = {
  source: "Makes an RDD, and reads no record yet. Does not shuffle.",
  server: "Makes an RDD of what a server holds, and reads no record yet. Does not shuffle.",
  narrow: "A transformation. Does not shuffle.",
  wide: "A transformation. Shuffles.",
  byKey: "A transformation. Shuffles, unless the RDD has that partitioner already.",
  bySide: "A transformation. Shuffles each side that lacks the result's partitioner.",
  sorting: "A transformation. Shuffles, and first runs a job to sample the keys.",
  action: "An action: it runs a job. Does not shuffle.",
  wideAction: "An action: it runs a job. Shuffles.",
  treeAction: "An action: it runs a job. Shuffles only if there are many partitions.",
  other: "Runs no job. Does not shuffle.",
};

export type Effect = keyof typeof EFFECTS;
export type ManualTable = Partial<Record<Effect, string>>;

export interface ManualEntry {
  readonly name: string;
  readonly summary: string;
  readonly effect: Effect;
  /** The example's lines. A language that cannot use the method has none. */
  readonly example: Record<Language["name"], string[]>;
  readonly result: string;
}

export function entriesOf(table: ManualTable): ManualEntry[] {
  return Object.entries(table).flatMap(([effect, section]) =>
    section
      .trim()
      .split(/\n\s*(?=\w+: )/)
      .map((text) => {
        const [head, ...lines] = text.split(/\n\s*/);
        const [, name, summary] = /^(\w+): (.*)$/.exec(head)!;
        const linesIn = (language: string): string[] =>
          lines.flatMap((line) => new RegExp(`^(?:${language})?> (.*)`).exec(line)?.[1] ?? []);
        const example = { ts: linesIn("ts"), scala: linesIn("scala") };
        return { name, summary, effect: effect as Effect, example, result: lines.at(-1)!.replace("// ", "") };
      }),
  );
}
