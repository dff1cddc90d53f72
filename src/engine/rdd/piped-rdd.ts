import { IllegalArgumentException } from "../errors.js";
import { Batches, drain } from "../executor/pipeline.js";
import type { TaskContext } from "../executor/task-context.js";
import { OpenFile } from "../io/files.js";
import { lineBatches } from "../io/lines.js";
import { readStream } from "../io/stream-client.js";
import { textFormat } from "../io/text-output.js";
import { STRING } from "../values/tag.js";
import { NumberedRDD, type Partition, type RDD } from "./rdd.js";

type PrintLine = (line: string) => void;

export interface PipeOptions<T> {
  readonly env: Readonly<Record<string, string>>;
  /** Prints lines ahead of each partition's records. */
  readonly printPipeContext?: (print: PrintLine) => void;
  /** Prints a record, in place of its usual one line. */
  readonly printRDDElement?: (record: T, print: PrintLine) => void;
}

/** The lines that a command prints when it is given a partition's records as lines. No shell reads the command. */
export class PipedRDD<T> extends NumberedRDD<string> {
  private readonly command: readonly string[];

  constructor(
    parent: RDD<T>,
    command: string | readonly string[],
    private readonly options: PipeOptions<T>,
  ) {
    const words = typeof command === "string" ? command.split(/\s+/).filter(Boolean) : [...(command ?? [])];
    if (words.length === 0) throw new IllegalArgumentException("pipe needs a command to run");
    super(parent, [], STRING);
    this.command = words;
  }

  compute({ index }: Partition, context: TaskContext): Iterable<string> {
    const { env, printPipeContext, printRDDElement } = this.options;
    // The input goes through a file, so that neither side can block the other on a full pipe.
    const input = new OpenFile(context.newScratchFile(), "wx", context, 0o600);
    const lines = textFormat(this.firstParent().elementTag, (bytes) => input.write(bytes));
    printPipeContext?.(lines.push);
    const push = printRDDElement ? (record: T) => void printRDDElement(record, lines.push) : lines.push;
    void drain(this.firstParent<T>().recordsAt(index, context), { push }, context, this.origin());
    lines.finish();
    input.close();
    const output = readStream({ kind: "command", command: this.command, env, inputFile: input.path }, context);
    const { maxLineSize } = context.host.settings;
    return new Batches(
      lineBatches(output, { name: `The output of ${this.command[0]}`, maxLineSize, skipsFirstLine: false }),
    );
  }
}
