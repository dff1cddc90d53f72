// Which of the library's names each package has. `List/1` is a type with one argument, and `Map=mutable.Map` says what
// the type is called here. A name is also a value if the tables give its companion, `List.type`, any member.
import { js } from "../backend/code.js";
import { THROWABLE_PACKAGES } from "../runtime/index.js";
import { valueTerm, type Term, type TypeEntry } from "../typer/model.js";
import { libraryMember, libraryMemberNames } from "./lookup.js";

const COLLECTIONS = "Iterable/1 Traversable=Iterable/1 TraversableOnce/1 Iterator/1 Seq/1 IndexedSeq/1";
const IMMUTABLE = "List/1 Nil :: Vector/1 Range Stream/1 #:: Map/2 Set/1";
const MATH = "Ordering/1 Ordered/1 Numeric/1 BigInt BigDecimal";
/** Java's boxes are Scala's own types here. Only their static members are kept apart, as in `java.Double.type`. */
const BOXES = ["Boolean", "Byte", "Short", "Long", "Float", "Double"];
const EITHER = "Either/2 Left/2 Right/2";
const INPUT_FORMATS = "FileInputFormat/2 TextInputFormat KeyValueTextInputFormat SequenceFileInputFormat/2";
const OUTPUT_FORMATS = "FileOutputFormat/2 TextOutputFormat/2 SequenceFileOutputFormat/2";

const PACKAGES: Readonly<Record<string, string>> = {
  "java.lang": `Class/1 String Object Math System Integer Character Thread Comparable/1 StringBuilder StringBuffer
    ${BOXES.map((name) => `${name}=java.${name}`).join(" ")}`,
  "java.io": "Serializable",
  "java.util": "Random List=java.List/1 ArrayList/1",
  scala: `Any AnyVal AnyRef=Object Nothing Null Unit Boolean Byte Short Char Int Long Float Double Array/1 Option/1 Some/1 None Product
    Serializable App Enumeration PartialFunction/2 StringBuilder Console +: :+ ${COLLECTIONS} ${IMMUTABLE} ${MATH} ${EITHER}`,
  "scala.math": MATH,
  "scala.util": `Try/1 Success/1 Failure/1 Random Sorting ${EITHER}`,
  "scala.util.matching": "Regex UnanchoredRegex",
  "scala.util.control": "Breaks NonFatal",
  "scala.reflect": "ClassTag/1",
  "scala.io": "Source BufferedSource Codec",
  "scala.concurrent": "Await",
  "scala.concurrent.duration": "Duration",
  "scala.collection": `${COLLECTIONS} Map/2 Set/1 SortedMap/2 SortedSet/1 BitSet JavaConverters JavaConversions=JavaConverters`,
  "scala.collection.immutable": `${COLLECTIONS} ${IMMUTABLE} HashMap/2 ListMap/2 SortedMap/2 TreeMap/2 HashSet/1 SortedSet/1 TreeSet/1 BitSet Queue/1 NumericRange/1`,
  "scala.collection.mutable": `Buffer/1 ArrayBuffer/1 ListBuffer/1 Queue=mutable.Queue/1 Stack/1 PriorityQueue/1 StringBuilder WrappedArray=IndexedSeq/1
    Map=mutable.Map/2 HashMap=mutable.HashMap/2 LinkedHashMap/2 Set=mutable.Set/1 HashSet=mutable.HashSet/1 LinkedHashSet/1
    ArrayStack/1 SortedMap=mutable.SortedMap/2 TreeMap=mutable.TreeMap/2 SortedSet=mutable.SortedSet/1 TreeSet=mutable.TreeSet/1 BitSet=mutable.BitSet`,
  "org.apache.spark":
    "SparkContext SparkConf Partition Partitioner HashPartitioner RangePartitioner/2 TaskContext Dependency FutureAction/1",
  "org.apache.spark.rdd": "RDD/1",
  "org.apache.spark.broadcast": "Broadcast/1",
  "org.apache.spark.storage": "StorageLevel",
  "org.apache.spark.util": "AccumulatorV2/2 LongAccumulator DoubleAccumulator CollectionAccumulator/1 StatCounter",
  "org.apache.spark.streaming": "StreamingContext Duration Durations Milliseconds Seconds Minutes Time",
  "org.apache.spark.streaming.dstream": "DStream/1 InputDStream=DStream/1 ReceiverInputDStream=DStream/1",
  "org.apache.spark.input": "PortableDataStream",
  "org.apache.spark.sql": "SparkSession Row DataFrame DataFrameReader",
  "java.sql": "Date Timestamp",
  "org.apache.hadoop.conf": "Configuration",
  "org.apache.hadoop.fs": "Path",
  "org.apache.hadoop.io": `Text IntWritable LongWritable VIntWritable VLongWritable DoubleWritable FloatWritable
    ShortWritable ByteWritable BooleanWritable BytesWritable NullWritable MapWritable`,
  "org.apache.hadoop.io.compress": "GzipCodec DefaultCodec DeflateCodec BZip2Codec SnappyCodec Lz4Codec",
  "org.apache.hadoop.mapred": `JobConf=Configuration ${INPUT_FORMATS} ${OUTPUT_FORMATS}`,
  "org.apache.hadoop.mapreduce": "Job",
  "org.apache.hadoop.mapreduce.lib.input": INPUT_FORMATS,
  "org.apache.hadoop.mapreduce.lib.output": OUTPUT_FORMATS,
  "org.apache.log4j": "Logger LogManager=Logger Level",
  // The types inside objects.
  Regex: "Match=Regex.Match",
  Range: "Inclusive=Range.Inclusive",
  BigDecimal: "RoundingMode",
};

/** Packages that also hold functions, with the table that has them. */
const PACKAGE_OBJECTS: Readonly<Record<string, string>> = {
  scala: "Predef.type",
  "scala.math": "math.type",
  "scala.sys": "sys.type",
};
/** Imported for their effect on scalac, which needs nothing here. */
const HARMLESS = ["scala.annotation", "scala.language", "scala.util.control"];
const ROOTS = ["scala", "java", "javax", "org", "com", "net", "edu"];
/** A companion that is a value itself. */
const VALUES: Readonly<Record<string, string>> = {
  Nil: "@sequences.NIL",
  None: "@options.None",
  Random: "@random.SHARED",
};

/** What every program sees, the later hiding the earlier. The shell binds Spark's names without an import. */
export const DEFAULT_IMPORTS = [
  ...Object.keys(PACKAGES).filter((path) => /^org\.apache\.spark(?!\.sql)/.test(path)),
  "java.lang",
  "scala",
];

const contents = new Map<string, Map<string, { name: string; arity: number }>>();

function contentsOf(path: string): Map<string, { name: string; arity: number }> {
  if (!contents.has(path)) {
    const words = `${Object.hasOwn(PACKAGES, path) ? PACKAGES[path] : ""} ${THROWABLE_PACKAGES[path] ?? ""}`
      .trim()
      .split(/\s+/);
    const parts = words.filter(Boolean).map((word) => /^([^=/]+)(?:=([^/]+))?(?:\/(\d))?$/.exec(word)!);
    contents.set(
      path,
      new Map(parts.map(([, written, name = written, arity = "0"]) => [written, { name, arity: Number(arity) }])),
    );
  }
  return contents.get(path)!;
}

export function isKnownPackage(path: string): boolean {
  return [...Object.keys(PACKAGES), ...Object.keys(PACKAGE_OBJECTS), ...HARMLESS].some((known) =>
    `${known}.`.startsWith(`${path}.`),
  );
}

export function packageNames(path: string): string[] {
  return [...contentsOf(path).keys(), ...(PACKAGE_OBJECTS[path] ? libraryMemberNames(PACKAGE_OBJECTS[path]) : [])];
}

export function packageType(path: string, written: string): TypeEntry | undefined {
  const [, shape, size] = (path === "scala" && /^(Tuple|Function)(\d+)$/.exec(written)) || [];
  if (shape) return { arity: Number(size) + Number(shape === "Function"), apply: (args) => ({ name: shape, args }) };
  const found = contentsOf(path).get(written);
  return (
    found && {
      arity: found.arity,
      apply: (args) => ({
        name: BOXES.includes(written) ? written : written === "Integer" ? "Int" : found.name,
        args,
      }),
    }
  );
}

/** With `isSelected`, as in `java.time`, an unknown lowercase name is taken for a package, to be reported by its full path. */
export function packageTerm(path: string, written: string, isSelected: boolean = true): Term | undefined {
  const { name } = contentsOf(path).get(written) ?? {};
  const companion = {
    name: `${{ "::": "Cons", "#::": "StreamCons", "+:": "Prepended", ":+": "Appended" }[name ?? ""] ?? name}.type`,
    args: [],
  };
  if (name && (VALUES[name] || libraryMemberNames(companion.name).length > 0))
    return valueTerm({ type: companion, code: js(VALUES[name] ?? "undefined") });
  const functions = PACKAGE_OBJECTS[path] && {
    name: path === "scala" && written === "classOf" ? "ClassLiterals.type" : PACKAGE_OBJECTS[path],
    args: [],
  };
  const member = functions && libraryMember({ type: functions, code: js("undefined") }, [functions], written);
  const inner = `${path}.${written}`;
  return (
    member ||
    (/^[a-z]/.test(written) && (isSelected || isKnownPackage(inner)) ? { kind: "package", path: inner } : undefined)
  );
}

export function rootPackage(name: string): Term | undefined {
  return ROOTS.includes(name) ? { kind: "package", path: name } : undefined;
}
