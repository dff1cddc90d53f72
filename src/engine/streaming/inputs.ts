// Where streams start.
import { rmSync } from "node:fs";
import { join } from "node:path";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import { hasWildcards } from "../io/glob.js";
import { InvalidInputException, listInputFiles, type InputFile } from "../io/listing.js";
import { restoreScratch } from "../io/scratch.js";
import type { EncodingChoice } from "../io/text-files.js";
import { warn } from "../io/warnings.js";
import { Call } from "../network/client.js";
import { addressOf } from "../network/server-url.js";
import { requireRDD } from "../rdd/api/arguments.js";
import { textInput } from "../rdd/file-sources.js";
import { HadoopRDD } from "../rdd/hadoop-rdd.js";
import { fileAccessOf, locationOfFiles, spooledFile } from "../rdd/location.js";
import type { RDD } from "../rdd/rdd.js";
import { preview } from "../values/format.js";
import { STRING } from "../values/tag.js";
import type { BatchRule } from "./batches.js";

export type InputRule<T> = Omit<BatchRule<T>, "parents" | "slide">;

/** An array will do. */
export interface RDDQueue<T> {
  readonly length: number;
  shift(): RDD<T> | undefined;
}

let receiverCount = 0;

function linesOf(context: SparkContext, name: string, files: InputFile[], choice: EncodingChoice): RDD<string> {
  const rdd = new HadoopRDD(context, locationOfFiles(name, files), 1, textInput(choice, undefined), STRING);
  rdd.getNumPartitions();
  return rdd;
}

export function socketInput(context: SparkContext, interval: number, host: string, port: number): InputRule<string> {
  if (typeof host !== "string" || !Number.isInteger(port) || port < 1 || port > 65_535)
    throw new IllegalArgumentException(`socketTextStream needs a host and a port, but got ${preview([host, port])}`);
  const { scratch, settings } = context.driver;
  const [subject, filePrefix] = [addressOf({ host, port }), join(scratch, `socket-${receiverCount++}-`)];
  let receiver: Call<"receiveLines"> | undefined;
  return {
    start(firstTime) {
      restoreScratch(scratch);
      const { network: limits, maxLineSize } = settings;
      receiver = new Call({ subject, limits }, "receiveLines", {
        host,
        port,
        filePrefix,
        firstTime,
        interval,
        maxLineSize,
      });
    },
    compute(time) {
      for (const trouble of receiver!.next().value as string[]) warn(`${subject}: ${trouble}`);
      const file = spooledFile(filePrefix + time, subject);
      return linesOf(context, subject, file.size > 0 ? [file] : [], { encoding: "UTF-8" });
    },
    forget: (time) => rmSync(filePrefix + time, { force: true }),
    stop: () => receiver?.close(),
  };
}

/** A file is new if the last listing lacked its name. Its time of change would miss one that was moved in. */
export function folderInput(context: SparkContext, directory: string): InputRule<string> {
  const options = { workingDirectory: process.cwd(), subfolders: "skip", access: fileAccessOf(context) } as const;
  let known = new Set<string>();
  function newFiles(): InputFile[] {
    let files: InputFile[] = [];
    try {
      files = listInputFiles(directory, options);
    } catch (error) {
      if (!(error instanceof InvalidInputException && hasWildcards(directory))) throw error;
    }
    // A file that is still empty has only just been made, and is left for a later batch.
    const [before, filled] = [known, files.filter(({ size }) => size > 0)];
    known = new Set(filled.map(({ path }) => path));
    return filled.filter(({ path }) => !before.has(path));
  }
  if (typeof directory !== "string") throw new IllegalArgumentException("textFileStream needs the path of a folder");
  return { start: () => void newFiles(), compute: () => linesOf(context, directory, newFiles(), {}) };
}

export function queueInput<T>(
  context: SparkContext,
  queue: RDDQueue<T>,
  oneAtATime: boolean,
  otherwise?: RDD<T>,
): InputRule<T> {
  if (typeof queue?.shift !== "function")
    throw new IllegalArgumentException(`queueStream needs an array of RDDs, but got ${preview(queue)}`);
  const next = (): RDD<T> => requireRDD(queue.shift()!, "queueStream");
  return {
    compute() {
      if (queue.length === 0) return otherwise ?? context.parallelize<never>([], 1);
      return oneAtATime ? next() : context.union(Array.from({ length: queue.length }, next));
    },
  };
}
