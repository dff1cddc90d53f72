// A stream can be read only once, and an RDD many times, so `fromStream` copies it to the scratch folder first.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { atCallSite, type CallSite } from "../call-site.js";
import type { SparkContext } from "../context.js";
import { IllegalArgumentException } from "../errors.js";
import type { PartFormat } from "../io/commit.js";
import { explainWriteError, NO_CLOSER, OpenFile } from "../io/files.js";
import { objectFormat } from "../io/object-file.js";
import { checkOptions, COUNT, TEXT } from "../io/options.js";
import { restoreScratch } from "../io/scratch.js";
import { preview } from "../values/format.js";
import { refine } from "../values/refine.js";
import { ANY, argumentOf, arrayOf, STRING } from "../values/tag.js";
import type { Definition } from "../values/wire.js";
import { choiceOf, objectInput, textInput, type TextOptions } from "./file-sources.js";
import { HadoopRDD } from "./hadoop-rdd.js";
import { locationOfFiles, spooledFile } from "./location.js";
import type { RDD } from "./rdd.js";

export interface StreamOptions extends TextOptions {
  /** The classes whose instances a stream of objects has. The shell adds all that it has defined. */
  readonly classes?: readonly Definition[];
}

type Source = AsyncIterable<unknown> & { readonly readableObjectMode?: boolean; readonly readableEnded?: boolean };

const STREAM_OPTIONS = { minPartitions: COUNT, encoding: TEXT, classes: ["an array", Array.isArray] } as const;
const RECORDS_FOR_TYPE = 100;
let streamCount = 0;

/** Gives the first records if the stream has objects, and nothing if it has bytes or text. */
async function spool(stream: Source, file: OpenFile): Promise<unknown[] | undefined> {
  const first: unknown[] = [];
  let [records, isFirst] = [undefined as PartFormat<unknown> | undefined, true];
  for await (const chunk of stream) {
    const isText = chunk instanceof Uint8Array || (typeof chunk === "string" && stream.readableObjectMode === false);
    if (isFirst && !isText) records = objectFormat((bytes) => file.write(bytes));
    isFirst = false;
    if (records && first.length < RECORDS_FOR_TYPE) first.push(chunk);
    if (records) records.push(chunk);
    else file.write(typeof chunk === "string" ? Buffer.from(chunk) : (chunk as Uint8Array));
  }
  records?.finish();
  return records && first;
}

export async function fromStream<T>(
  context: SparkContext,
  stream: Source,
  options: StreamOptions,
  site: CallSite,
): Promise<RDD<T>> {
  const { minPartitions = context.defaultMinPartitions, classes = [] } = checkOptions(
    options,
    STREAM_OPTIONS,
    "fromStream",
  );
  const choice = choiceOf(options);
  if (typeof stream?.[Symbol.asyncIterator] !== "function")
    throw new IllegalArgumentException(`fromStream needs a readable stream, but got ${preview(stream)}`);
  if (stream.readableEnded) throw new IllegalArgumentException("The stream has been read to its end already");
  const { driver } = context;
  restoreScratch(driver.scratch);
  const file = new OpenFile(join(driver.scratch, `stream-${streamCount++}`), "wx", NO_CLOSER);
  const first = await spool(stream, file)
    .finally(() => file.close())
    .catch((error) => {
      rmSync(file.path, { force: true });
      throw explainWriteError(error, "the scratch folder (spark.local.dir)");
    });

  const location = locationOfFiles("stream", [spooledFile(file.path, "stream")]);
  const format = first ? objectInput([...driver.definedClasses(), ...classes]) : textInput(choice, undefined);
  const tag = first ? argumentOf(refine(arrayOf(ANY), first), 0) : STRING;
  return atCallSite(site, () => new HadoopRDD<unknown>(context, location, minPartitions, format, tag) as RDD<T>);
}
