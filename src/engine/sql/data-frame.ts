import { shippable, STAYS_ON_DRIVER } from "../closure/registry.js";
import type { SparkContext } from "../context.js";
import type { TaskContext } from "../executor/task-context.js";
import { keyValuesOf, type KeyColumns } from "../io/key-folders.js";
import type { InputFile } from "../io/listing.js";
import { packSplits, type SplitOf } from "../io/splits.js";
import { FileScanRDD } from "../rdd/hadoop-rdd.js";
import { locationOfFiles } from "../rdd/location.js";
import { stepped } from "../rdd/map-partitions-rdd.js";
import { NumberedRDD, type Partition, type RDD } from "../rdd/rdd.js";
import { SHOW } from "../values/protocols.js";
import { Row, schemaOf, sqlName, type StructType } from "../values/row.js";
import { tagNamed, type Tag } from "../values/tag.js";
import { identity } from "../rdd/task-functions.js";
import { refuseMembers } from "./not-offered.js";

const ROW = tagNamed("Row");

export type Reader<T, File extends InputFile> = (split: SplitOf<File>, context: TaskContext) => Iterable<T[]>;

/** Files, and how to read them. */
export interface Scan<T, File extends InputFile> {
  readonly files: readonly File[];
  isSplittable(file: File): boolean;
  read(split: SplitOf<File>, context: TaskContext): Iterable<T[]>;
}

export function scanRDD<T, File extends InputFile>(
  context: SparkContext,
  { files, isSplittable, read }: Scan<T, File>,
): RDD<T> {
  const groups = packSplits(files, context.defaultParallelism, isSplittable);
  const reason =
    "spark.read shares the bytes among the cores, counting 4 MB more for each file, in partitions of 4 to 128 MB";
  return Object.assign(new FileScanRDD(context, locationOfFiles("", []), groups, read, ROW, reason), { name: null });
}

/** Makes rows of a file's own values and those of its `key=value` folders. */
export const rowReader = shippable(
  <File extends InputFile>(read: Reader<unknown[], File>, type: Tag, keys: KeyColumns): Reader<Row, File> =>
    function* (split, context) {
      const [schema, keyValues] = [schemaOf(type), keyValuesOf(split.file, keys)];
      for (const batch of read(split, context))
        yield batch.map((values) => new Row(keyValues.length > 0 ? [...values, ...keyValues] : values, schema));
    },
);

/** It does nothing here, and stands in the lineage where Spark's does. */
export class SQLExecutionRDD extends NumberedRDD<Row> {
  compute({ index }: Partition, context: TaskContext): Iterable<Row> {
    return this.firstParent().recordsAt(index, context);
  }
}

/** What `spark.read` gives: the way to an RDD of rows, and no more of a DataFrame. */
export class DataFrame {
  private rows: RDD<Row> | undefined;

  constructor(
    private readonly context: SparkContext,
    private readonly type: Tag,
    private readonly scan: Scan<Row, InputFile>,
  ) {}

  get rdd(): RDD<Row> {
    const mapped = (parent: RDD<Row>): RDD<Row> => stepped(parent, "map", identity, ROW);
    if (!this.rows) this.context.driver.undoAfterInspection(() => (this.rows = undefined));
    return (this.rows ??= mapped(new SQLExecutionRDD(mapped(mapped(scanRDD(this.context, this.scan))), [], ROW)));
  }

  get schema(): StructType {
    return schemaOf(this.type);
  }

  get columns(): string[] {
    return [...this.schema.fieldNames];
  }

  toString(): string {
    return this[SHOW]();
  }

  [SHOW](): string {
    const { fields = [], args } = this.type;
    const more = fields.length - 2;
    const shown = fields.slice(0, 2).map((name, i) => `${name}: ${sqlName(args[i], " ")}`);
    return `[${shown.join(", ")}${more > 0 ? ` ... ${more} more field${more > 1 ? "s" : ""}` : ""}]`;
  }

  get [STAYS_ON_DRIVER](): string {
    return "only the driver can use a DataFrame: use a join or a broadcast";
  }
}

// A call site has the name of the function, and a getter's is "get rdd".
Object.defineProperty(Object.getOwnPropertyDescriptor(DataFrame.prototype, "rdd")!.get, "name", { value: "rdd" });

refuseMembers(
  DataFrame.prototype,
  `show printSchema select selectExpr filter where groupBy agg orderBy sort join crossJoin withColumn withColumnRenamed drop
  distinct dropDuplicates union unionByName limit count collect first head take tail map flatMap mapPartitions foreach reduce
  cache persist unpersist repartition coalesce sample randomSplit describe summary explain write writeStream na stat as alias col
  toDF dtypes isEmpty createTempView createOrReplaceTempView createGlobalTempView registerTempTable`,
  "Take its .rdd first.",
);
