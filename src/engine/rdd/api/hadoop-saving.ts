import { shippable } from "../../closure/registry.js";
import { IOException } from "../../errors.js";
import type { PartFormatMaker } from "../../io/commit.js";
import { Configuration, hadoopName, requireNative, sortArguments } from "../../io/hadoop/configuration.js";
import type { HadoopClass, HadoopConf } from "../../io/hadoop/configuration.js";
import { SEQUENCE_CODECS } from "../../io/hadoop/sequence-output.js";
import { writingText } from "../../io/text-output.js";
import { formatValue } from "../../values/format.js";
import { requirePair, type Pair } from "../../values/pair.js";
import { elementAt, type Tag } from "../../values/tag.js";
import type { RDD } from "../rdd.js";
import { save } from "../save.js";
import { isGzipped, saveText, sequenceFormatOf } from "./saving.js";

const OUTPUT_FORMATS = ["TextOutputFormat", "SequenceFileOutputFormat"] as const;
const OUTPUT = "mapreduce.output.fileoutputformat";

/** A key or a value that is null is left out, with its separator. */
export const keyValueFormatOf = shippable(
  (tag: Tag, separator: string): PartFormatMaker<unknown> =>
    (write) =>
      writingText((pair) => {
        requirePair(pair);
        const texts = (pair as Pair).flatMap((side, i) => (side === null ? [] : formatValue(side, elementAt(tag, i))));
        return texts.length > 0 ? `${texts.join(separator)}\n` : "";
      }, write),
);

/** With no path, the settings name it, and the format. */
function saveAsHadoop(rdd: RDD<Pair>, operation: string, path: string | undefined, args: unknown[]): void {
  const { classes: written, conf = new Configuration(rdd.context.hadoopConfiguration) } = sortArguments(
    args,
    operation,
  );
  const classes = written.map(hadoopName);
  const isNewApi = operation.includes("NewAPI");
  const named = (suffix: RegExp): string[] => classes.filter((name) => suffix.test(name));
  const target = path ?? conf.get(`${OUTPUT}.outputdir`) ?? conf.get("mapred.output.dir");
  if (target === null) throw new IOException(`Output directory not set: set ${OUTPUT}.outputdir`);
  const others = classes.filter((name) => !/Codec$|Format$/.test(name));
  const fallback =
    path === undefined
      ? conf.get(isNewApi ? "mapreduce.job.outputformat.class" : "mapred.output.format.class", OUTPUT_FORMATS[0])
      : others.at(-1);
  const format = requireNative(named(/Format$/)[0] ?? fallback, OUTPUT_FORMATS, "output format");
  const [given] = named(/Codec$/);
  const codec =
    given ??
    (conf.getBoolean(`${OUTPUT}.compress`, false) ? conf.get(`${OUTPUT}.compress.codec`, "DefaultCodec") : undefined);
  const options = { prefix: isNewApi ? "part-r-" : "part-", conf };
  if (format === "TextOutputFormat") {
    const separator = conf.get("mapreduce.output.textoutputformat.separator", "\t");
    return saveText(rdd, target, keyValueFormatOf(rdd.elementTag, separator), isGzipped(codec, operation), options);
  }
  const [keyClass, valueClass] = ["key", "value"].map(
    (side, i) => others[i] ?? conf.get(`mapreduce.job.output.${side}.class`) ?? undefined,
  );
  const type = given ? "BLOCK" : conf.get(`${OUTPUT}.compress.type`, "RECORD").toUpperCase();
  const compression =
    codec && type !== "NONE"
      ? { codec: requireNative(codec, SEQUENCE_CODECS, "codec"), compressesRecords: type !== "BLOCK" }
      : {};
  save(rdd, target, sequenceFormatOf(rdd.elementTag, { keyClass, valueClass, ...compression }), options);
}

/** Hadoop's text and SequenceFile output formats, which run here without a JVM. */
export class HadoopSaving {
  /** Takes the output format's name, perhaps with the key's and the value's classes, a codec and settings. */
  saveAsHadoopFile(this: RDD<Pair>, path: string, ...rest: (HadoopClass | HadoopConf)[]): void {
    saveAsHadoop(this, "saveAsHadoopFile", path ?? "", rest);
  }

  /** As `saveAsHadoopFile`, with files named `part-r-00000`. */
  saveAsNewAPIHadoopFile(this: RDD<Pair>, path: string, ...rest: (HadoopClass | HadoopConf)[]): void {
    saveAsHadoop(this, "saveAsNewAPIHadoopFile", path ?? "", rest);
  }

  /** As `saveAsHadoopFile`, with the folder and the format in the settings. */
  saveAsHadoopDataset(this: RDD<Pair>, conf: HadoopConf): void {
    saveAsHadoop(this, "saveAsHadoopDataset", undefined, [conf]);
  }

  /** As `saveAsNewAPIHadoopFile`, with the folder and the format in the settings. */
  saveAsNewAPIHadoopDataset(this: RDD<Pair>, conf: HadoopConf): void {
    saveAsHadoop(this, "saveAsNewAPIHadoopDataset", undefined, [conf]);
  }
}
