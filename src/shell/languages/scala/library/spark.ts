// Spark's API comes from the table that TypeScript uses too. Here is how Scala calls it, and the few members whose
// Scala form has no twin there: those with an implicit Ordering, a partial function, or a class that is not offered.
import { SparkSession } from "../../../../engine/index.js";
import { Signatures, type Signature, type SignatureTable } from "../../../signatures/notation.js";
import { SPARK_SIGNATURES } from "../../../signatures/spark.js";
import { js, memberOf, quoted, UNDEFINED, type Code } from "../backend/code.js";
import { tagCode } from "../typer/coerce.js";
import { ScalaError } from "../syntax/tree.js";
import type { Call, Type } from "../typer/model.js";
import { formatType, is, isNumber } from "../typer/types.js";
import { FILE_TABLES, invokeTableReader, TABLE_READERS } from "./files.js";
import { SOURCE_TABLES } from "./sources.js";
import { storedClasses } from "./stored-classes.js";

const tableReaders = new Signatures([TABLE_READERS]);

/** Members that are there only to say that DataFrames and SQL are not offered. */
const NOT_OFFERED = Object.fromEntries(
  Object.entries(SparkSession.notOffered).map(([type, names]) => [type, `val ${names.join("|")}: NotOffered`]),
);

class SparkSignatures extends Signatures {
  override lookUp(typeName: string, member: string): readonly Signature[] {
    const own = tableReaders.lookUp(typeName, member);
    return own.length > 0 ? own : super.lookUp(typeName, member);
  }
}

export const sparkSignatures = new SparkSignatures([SPARK_SIGNATURES, NOT_OFFERED]);

const NUMERIC = /^(sum|mean|stats|histogram)(Approx)?$|ariance$|tdev$/;
const COMBINES_KEYS = /^(reduce|fold|aggregate|combine|count)ByKey$/;
const HASHES_KEYS = /^(groupByKey|cogroup|groupWith|join|\w+OuterJoin)$/;

/** An array's hash is its identity on the JVM, so Spark refuses arrays as keys. */
function refusalOfArrayKeys(name: string, element: Type): string | undefined {
  const key =
    name === "distinct" || name === "countByValue" ? element : is(element, "Tuple") ? element.args[0] : undefined;
  if (!key || !is(key, "Array")) return undefined;
  if (key === element || COMBINES_KEYS.test(name)) return "Cannot use map-side combining with array keys.";
  return HASHES_KEYS.test(name) ? "HashPartitioner cannot partition array keys." : undefined;
}

export function invokeSpark(signature: Signature, owner: Type): (receiver: Code, call: Call, result: Type) => Code {
  const { name, isProperty, parameterLists, result: declared, typeParameters } = signature;
  if (declared.args[0]?.name === "Record") return invokeTableReader(signature);
  return (receiver: Code, { args, at, scope }: Call, result: Type): Code => {
    if (declared.name === "NotOffered") {
      const advice =
        {
          DataFrame: "\nTake its .rdd first.",
          DataFrameReader: "\nIt reads csv, json and parquet. For text, use sc.textFile.",
        }[owner.name] ?? "";
      throw new ScalaError(
        `${name} is not supported in this shell: it offers RDDs, not DataFrames or SQL${advice}`,
        at,
      );
    }
    const [element] = owner.args;
    if (owner.name === "RDD" && NUMERIC.test(name) && !isNumber(element))
      throw new ScalaError(`value ${name} is not a member of ${formatType(owner)}`, at);
    const refusal = owner.name === "RDD" && refusalOfArrayKeys(name, element);
    if (refusal) return js("@spark.refuse(%0)", quoted(refusal));

    const parameters = parameterLists.flat().map((parameter, i) => {
      const adapter = { Seq: "@spark.asCollection(%0)", Map: "@spark.asMap(%0)" }[parameter.type.name];
      if (args[i] === UNDEFINED) return { ...parameter, code: UNDEFINED };
      if (is(owner, "RDD", "DStream") && ["Placing", "Partitioner"].includes(parameter.type.name)) {
        const key =
          name === "groupBy"
            ? result.args[0].args[0]
            : ["intersection", "subtract"].includes(name)
              ? element
              : element.args[0];
        return { ...parameter, code: js("@spark.placing(%0, %1)", args[i], tagCode(key)) };
      }
      return { ...parameter, code: adapter && !parameter.isRepeated ? js(adapter, args[i]) : args[i] };
    });
    const codes = [
      ...parameters.filter(({ isOptional }) => !isOptional),
      ...parameters.filter(({ isOptional }) => isOptional),
    ].map(({ code }) => code);
    if (name === "objectFile")
      codes[1] = js("{ minPartitions: %0, classes: %1 }", codes[1], storedClasses(result.args[0], scope));
    while (codes.at(-1) === UNDEFINED) codes.pop();
    if (is(result, "RDD", "DStream") && typeParameters.length > 0)
      codes.push(js("...@spark.announceTag(%0, %1)", quoted(name), tagCode(result.args[0])));
    const target = owner.name.endsWith(".type") ? js(`@spark.${owner.name.replace(".type", "")}`) : receiver;
    const code = memberOf(target, name, isProperty ? undefined : codes, at);
    return declared.name === "Seq" ? js("@iterable.toList(%0)", code) : code;
  };
}

const LEVELS =
  "NONE|DISK_ONLY|DISK_ONLY_2|DISK_ONLY_3|MEMORY_ONLY|MEMORY_ONLY_2|MEMORY_ONLY_SER|MEMORY_ONLY_SER_2|MEMORY_AND_DISK|MEMORY_AND_DISK_2|MEMORY_AND_DISK_SER|MEMORY_AND_DISK_SER_2|OFF_HEAP";

export const SPARK_TABLES: Record<string, SignatureTable> = {
  files: FILE_TABLES,
  sources: SOURCE_TABLES,
  spark: {
    SparkContext: `
      makeRDD[T](seq: Seq[(T, Seq[String])]): RDD[T] = @spark.makeRDD(%0, %1, #T)
      makeRDD[T](seq: Seq[T], numSlices?: Int): RDD[T] = %0^.makeRDD(@spark.asCollection(%1), %2, ...@spark.announceTag("makeRDD", #T))
      getPersistentRDDs: Map[Int, RDD[_]] = %0.getPersistentRDDs()
      getRDDStorageInfo: Array[RDDInfo] = %0.getRDDStorageInfo()`,
    Dependency: "rdd: RDD[_] = %0.rdd",
    RDDInfo: `
      id|numPartitions|numCachedPartitions: Int = %0.NAME
      memSize|diskSize: Long = %0.NAME
      name: String = %0.name`,
    "RDD[T]": `
      \`++\`(other: RDD[T]): RDD[T] = @spark.union
      partitions: Array[Partition] = @partitions.partitionsOf
      \`name_=\`(name: String): Unit = void %0.setName(%1)
      collect(): Array[T] = %0^.collect()
      collect[U](f: PartialFunction[T, U]): RDD[U] = @spark.collect(%0, %1, #U)
      sortBy[K](f: T => K, ascending?: Boolean, numPartitions?: Int)(implicit ord: Ordering[K], tag: ClassTag[K]): RDD[T]
      top|takeOrdered(num: Int)(implicit ord: Ordering[T]): Array[T]
      min|max()(implicit ord: Ordering[T]): T
      pipe(command: String, env?: Map[String, String]): RDD[String] = %0^.pipe(%1, @spark.asMap(%2))
      pipe(command: Seq[String], env?: Map[String, String]): RDD[String] = %0^.pipe(@collection.elementsOf(%1), @spark.asMap(%2))
      countApproxDistinct(relativeSD?: Double): Long = %0^.countApproxDistinct(%1)
      countApproxDistinct(p: Int, sp: Int): Long = %0^.countApproxDistinct(%1, %2)
      collectAsync(): FutureAction[Seq[T]] = @spark.finished(() => @sequences.wrapArray(%0^.collect()))
      takeAsync(num: Int): FutureAction[Seq[T]] = @spark.finished(() => @iterable.toBuffer(%0^.take(%1)))
      countAsync(): FutureAction[Long] = @spark.finished(() => %0^.count())
      foreachAsync(f: T => Unit): FutureAction[Unit] = @spark.finished(() => %0^.foreach(%1))
      foreachPartitionAsync(f: Iterator[T] => Unit): FutureAction[Unit] = @spark.finished(() => %0^.foreachPartition(%1))`,
    "RDD[(K, V)]": `
      sortByKey(ascending?: Boolean, numPartitions?: Int)(implicit ord: Ordering[K]): RDD[(K, V)]
      repartitionAndSortWithinPartitions(partitioner: Partitioner)(implicit ord: Ordering[K]): RDD[(K, V)] = @spark.NAME(%0, @spark.placing(%1, #K), %2)
      collectAsMap(): Map[K, V] = @maps.mutableMap(%0^.collect())
      lookup(key: K): Seq[V]
      reduceByKey(func: (V, V) => V, numPartitions?: Int): RDD[(K, V)] = %0^.reduceByKey(%1, @spark.forHashableKeys(%2, #K))
      reduceByKey(partitioner: Partitioner, func: (V, V) => V): RDD[(K, V)] = %0^.reduceByKey(%2, @spark.placing(%1, #K))`,
    "FutureAction[T]": `
      get(): T = @control.getSuccess
      value: Option[Try[T]] = @options.Some(%0)
      isCompleted: Boolean = (%0, true)`,
    "Await.type": "result[T](future: FutureAction[T], atMost: Duration): T = @control.getSuccess",
    "Duration.type": "Inf: Duration = null",
    "SparkConf.type": "new(loadDefaults?: Boolean): SparkConf = new @spark.SparkConf()",
    SparkConf: "registerKryoClasses(classes: Any): SparkConf = %0",
    "SparkContext.type": `
      new(config?: SparkConf): SparkContext = @spark.newContext
      new(master: String, appName: String, conf?: SparkConf): SparkContext = @spark.newContext(%3, %1, %2)
      getOrCreate(config?: SparkConf): SparkContext = @spark.SparkContext.getOrCreate(%1)`,
    "SparkSession.type": "builder(): SparkSession.Builder = new @spark.SparkConf()",
    "SparkSession.Builder": `
      master(master: String): SparkSession.Builder = %0.setMaster(%1)
      appName(name: String): SparkSession.Builder = %0.setAppName(%1)
      config(key: String, value: Any): SparkSession.Builder = %0.set(%1, @boxing.show(%2))
      config(conf: SparkConf): SparkSession.Builder = %0.setAll(%1.getAll())
      getOrCreate(): SparkSession = @spark.sessionFor`,
    SparkSession: `
      sparkContext: SparkContext = %0.sparkContext
      read: DataFrameReader = %0.read
      implicits: Unit = undefined
      version: String = %0.version
      stop|close(): Unit = %0.stop()`,
    "HashPartitioner.type": "new(partitions: Int): HashPartitioner = new @spark.HashPartitioner(%1)",
    "RangePartitioner.type":
      "new[K, V](partitions: Int, rdd: RDD[(K, V)], ascending?: Boolean)(implicit ord: Ordering[K]): RangePartitioner[K, V] = new @spark.RangePartitioner(%1, %2, %3, undefined, @spark.comparatorOf(%4))",
    Partitioner: "getPartition(key: Any): Int = @spark.getPartition",
    "StorageLevel.type": `
      ${LEVELS}: StorageLevel = @spark.StorageLevel.NAME
      fromString(name: String): StorageLevel = @spark.StorageLevel.fromString(%1)
      apply(useDisk: Boolean, useMemory: Boolean, useOffHeap: Boolean, deserialized: Boolean, replication?: Int): StorageLevel = new @spark.StorageLevel(%1, %2, %3, %4, %5)`,
    "AccumulatorV2[I, O]": `
      copy|copyAndReset(): AccumulatorV2[I, O] = %0.NAME()
      merge(other: AccumulatorV2[I, O]): Unit = %0.merge(%1)`,
    "CollectionAccumulator[T]": 'value: java.List[T] = new @sequences.Sequence("java.List", %0.value)',
    "LongAccumulator.type": "new(): LongAccumulator = new @spark.LongAccumulator()",
    "DoubleAccumulator.type": "new(): DoubleAccumulator = new @spark.DoubleAccumulator()",
    "CollectionAccumulator.type": "new[T](): CollectionAccumulator[T] = new @spark.CollectionAccumulator()",
    "StatCounter.type": `
      new|apply(values?: TraversableOnce[Double]): StatCounter = new @spark.StatCounter(%1)
      apply(values: Double*): StatCounter = new @spark.StatCounter(%1)`,
    StatCounter: `
      merge(value: Double): StatCounter = %0.merge(%1)
      merge(other: StatCounter): StatCounter = %0.merge(%1)`,
    // There is no log to quiet, but most programs start by asking for that.
    "Logger.type": `
      getLogger(name: Any): Logger = null
      getRootLogger(): Logger = null`,
    Logger: "setLevel(level: Level): Unit = undefined",
    "Level.type": 'ALL|TRACE|DEBUG|INFO|WARN|ERROR|FATAL|OFF: Level = "NAME"',
  },
};
