// Files in Scala: tables with named arguments for their options, `Row`, and Hadoop's classes.
import { SparkContext } from "../../../../engine/index.js";
import type { Signature, SignatureTable } from "../../../signatures/notation.js";
import { js, quoted, UNDEFINED, type Code } from "../backend/code.js";
import { scalaTagOf } from "../runtime/index.js";
import type { Call, Type } from "../typer/model.js";

/** A `Record` has the members of a `Struct`, but its fields are not known until the file is read. */
export const TABLE_READERS: SignatureTable = {
  SparkContext: `
    csvFile(path: String, minPartitions?: Int, encoding?: String, separator?: String, quote?: String, escape?: String, comment?: String, trim?: Boolean, skipLines?: Int, header?: Boolean, columns?: Seq[String], decimal?: String, inferTypes?: Boolean, types?: Map[String, String], nullValues?: Seq[String], badRows?: String, unescapeFormulas?: Boolean): RDD[Record]
    jsonFile(path: String, minPartitions?: Int, encoding?: String, lines?: Boolean, badRows?: String): RDD[Record]
    parquetFile(path: String, columns?: Seq[String]): RDD[Record]`,
};

const NOT_CONSTANT = Symbol("not constant");

/** The value of a literal, of an earlier `val` that is a string, or of a `Seq` or a `Map` of those. */
function constantOf(code: Code): unknown {
  if (code === UNDEFINED) return undefined;
  if (code.kind === "text") return /^("|\d+$|true$|false$)/.test(code.text) ? JSON.parse(code.text) : NOT_CONSTANT;
  if (code.kind === "reference" && !code.reference.livesInCell && typeof code.reference.cell?.value === "string")
    return code.reference.cell.value;
  if (code.kind !== "template") return NOT_CONSTANT;
  if (/^\[[%\d, ]*\]$/.test(code.template)) {
    const parts = code.args.map(constantOf);
    return parts.includes(NOT_CONSTANT) ? NOT_CONSTANT : parts;
  }
  const [, maker] =
    /^@(iterable\.toList|maps\.immutableMap)\(%1(?:\.slice\(\)|, undefined)\)$/.exec(code.template) ?? [];
  const elements = maker ? constantOf(code.args[1]) : undefined;
  if (!Array.isArray(elements)) return NOT_CONSTANT;
  return maker === "iterable.toList" ? elements : Object.fromEntries(elements);
}

/** Where the arguments are constants the file is looked at now, and `result` is given the type of its records. */
export function invokeTableReader({
  name,
  parameterLists,
}: Signature): (receiver: Code, call: Call, result: Type) => Code {
  return (receiver, { args, at }, result) => {
    const names = parameterLists[0].slice(1).map((parameter) => parameter.name);
    const [path, ...values] = args.map(constantOf);
    const options = Object.fromEntries(names.map((option, i) => [option, values[i]]));
    const found = [path, ...values].includes(NOT_CONSTANT) ? undefined : SparkContext.recordTypeOf(name, path, options);
    if (found) Object.assign(result, { args: [scalaTagOf(found)] });
    const object = `{ ${names.map((option, i) => `${option}: %${i + 3}`).join(", ")} }`;
    return {
      ...js(`@files.${name}(%0, %2, ${object}, %1)`, receiver, found ? quoted(result.args[0]) : UNDEFINED, ...args),
      at,
    } as Code;
  };
}

const FIELDS = `
  apply(name: String): Any = @files.field(%0, %1, #Self)
  getAs[T](name: String): T = @files.fieldAs(%0, %1, #T)`;

const NUMBER_WRITABLES = {
  Int: "Int",
  VInt: "Int",
  Long: "Long",
  VLong: "Long",
  Double: "Double",
  Float: "Float",
  Short: "Short",
  Byte: "Byte",
  Boolean: "Boolean",
};

/** A Writable is its plain value, so making one and reading one do nothing. */
const WRITABLES = Object.entries(NUMBER_WRITABLES).flatMap(([name, type]) => [
  [`${name}Writable.type`, `new(value: ${type}): ${name}Writable = %1`],
  [`${name}Writable`, `get(): ${type} = %0`],
]);

const INPUT_PATHS = `
  setInputPaths(conf: Any, paths: Any*): Unit = @files.setInputPaths(%1, %2)
  addInputPath|addInputPaths(conf: Any, path: Any): Unit = @files.addInputPath(%1, %2)`;
const OUTPUT_SETTINGS = `
  setOutputPath(conf: Any, path: Path): Unit = %1.set("mapreduce.output.fileoutputformat.outputdir", %2)
  setCompressOutput(conf: Any, compress: Boolean): Unit = %1.set("mapreduce.output.fileoutputformat.compress", %2)
  setOutputCompressorClass(conf: Any, codec: Class): Unit = %1.set("mapreduce.output.fileoutputformat.compress.codec", %2.name)`;
const OUTPUT_CLASSES = `
  setOutputKeyClass(theClass: Class): Unit = %0.set("mapreduce.job.output.key.class", %1.name)
  setOutputValueClass(theClass: Class): Unit = %0.set("mapreduce.job.output.value.class", %1.name)`;

export const FILE_TABLES: SignatureTable = {
  "ClassLiterals.type": "classOf[A]: Class[A] = @objects.classOf(undefined, #A)",
  "Class.type": "forName(className: String): Class[Any] = new @objects.JvmClass(%1)",
  SparkContext: `
    textFile(path: String, minPartitions?: Int, encoding?: String): RDD[String] = %0^.NAME(%1, %2, { encoding: %3 })
    wholeTextFiles(path: String, minPartitions?: Int, encoding?: String): RDD[(String, String)] = %0^.NAME(%1, %2, { encoding: %3 })
    sequenceFile[K, V](path: String, minPartitions?: Int): RDD[(K, V)] = @files.sequenceFile(%0, %1, %2, #K, #V)
    sequenceFile[K, V](path: String, keyClass: Class[K], valueClass: Class[V], minPartitions?: Int): RDD[(K, V)] = %0^.sequenceFile(%1, %2.name, %3.name, %4, ...@files.ofPairs("NAME", #K, #V))
    hadoopFile[K, V](path: String, inputFormatClass: Class, keyClass: Class[K], valueClass: Class[V], minPartitions?: Int): RDD[(K, V)] = %0^.NAME(%1, %2.name, %3.name, %4.name, %5, ...@files.ofPairs("NAME", #K, #V))
    newAPIHadoopFile[K, V](path: String, fClass: Class, kClass: Class[K], vClass: Class[V], conf?: Configuration): RDD[(K, V)] = %0^.NAME(%1, %2.name, %3.name, %4.name, %5, ...@files.ofPairs("NAME", #K, #V))
    hadoopFile|newAPIHadoopFile[K, V, F](path: String, minPartitions?: Int): RDD[(K, V)] = %0^.NAME(%1, #F.name, #K.name, #V.name, %2, ...@files.ofPairs("NAME", #K, #V))
    hadoopRDD|newAPIHadoopRDD[K, V](conf: Configuration, inputFormatClass: Class, keyClass: Class[K], valueClass: Class[V], minPartitions?: Int): RDD[(K, V)] = %0^.NAME(%1, %2.name, %3.name, %4.name, %5, ...@files.ofPairs("NAME", #K, #V))
    binaryRecords(path: String, recordLength: Int, conf?: Configuration): RDD[Array[Byte]] = %0^.binaryRecords(%1, %2, %3, @files.signed)`,
  "RDD[T]": `
    saveAsTextFile(path: String, codec?: Class): Unit = %0^.saveAsTextFile(%1, %2?.name)
    saveAsCsvFile(path: String, separator?: String, header?: Boolean, columns?: Seq[String], escapeFormulas?: Boolean, compression?: String): Unit = %0^.NAME(%1, @files.plain({ separator: %2, header: %3, columns: %4, escapeFormulas: %5, compression: %6 }))
    saveAsJsonFile(path: String, compression?: String): Unit = %0^.NAME(%1, { compression: %2 })
    saveAsParquetFile(path: String, compression?: String, rowGroupSize?: Int): Unit = %0^.NAME(%1, { compression: %2, rowGroupSize: %3 })`,
  "RDD[(K, V)]": `
    saveAsSequenceFile(path: String, codec?: Option[Class]): Unit = %0^.NAME(%1, %2?.getOrElse(undefined)?.name)
    saveAsHadoopFile|saveAsNewAPIHadoopFile[F](path: String, codec?: Class): Unit = %0^.NAME(%1, #F.name, %2?.name)
    saveAsHadoopFile|saveAsNewAPIHadoopFile(path: String, keyClass: Class, valueClass: Class, outputFormatClass: Class, conf?: Configuration, codec?: Option[Class]): Unit = %0^.NAME(%1, %2.name, %3.name, %4.name, %5, %6?.getOrElse(undefined)?.name)
    saveAsHadoopFile(path: String, keyClass: Class, valueClass: Class, outputFormatClass: Class, codec: Class): Unit = %0^.NAME(%1, %2.name, %3.name, %4.name, %5.name)`,
  Record: FIELDS,
  Struct: FIELDS,
  DataFrameReader: `
    option(key: String, value: Any): DataFrameReader = %0.option(%1, @boxing.show(%2))
    options(options: Map[String, String]): DataFrameReader = %0.options(%1)
    csv|json|parquet|load(paths: String*): DataFrame = %0^.NAME(...%1)`,
  "Row.type": `
    apply(values: Any*): Row = @files.rowOf
    fromSeq(values: Seq[Any]): Row = @files.rowOf
    unapplySeq(row: Row): Option[Seq[Any]] = @options.Some(@files.cellsOf(%1))`,
  Row: `
    apply|get(i: Int): Any = @files.cell
    getAs[T](i: Int): T = @files.cellAs(%0, %1, #T)
    getAs[T](fieldName: String): T = @files.cellAs(%0, %1, #T)
    getDecimal(i: Int): BigDecimal = @files.cellAs(%0, %1, { name: "BigDecimal", args: [] })
    getSeq[T](i: Int): Seq[T] = @files.cellAs(%0, %1, { name: "Seq", args: [#T] })
    getList[T](i: Int): java.List[T] = @files.javaListAt(%0, %1, #T)
    getMap[K, V](i: Int): Map[K, V] = @files.cellAs(%0, %1, { name: "Map", args: [#K, #V] })
    getValuesMap[T](fieldNames: Seq[String]): Map[String, T] = @files.valuesMap(%0, %1, #T)
    toSeq: Seq[Any] = @files.cellsOf
    mkString(sep?: String): String = %0.mkString(%1)
    mkString(start: String, sep: String, end: String): String = %0.mkString(%1, %2, %3)`,
  Date: "getTime(): Long = %0.getTime()",
  Timestamp: `
    getTime(): Long = %0.getTime()
    getNanos(): Int = %0.nanos`,
  PortableDataStream: "toArray(): Array[Byte] = @files.signed(%0.toArray())",
  ...Object.fromEntries(WRITABLES),
  "Text.type": "new(string: String): Text = %1",
  Text: `
    getLength(): Int = Buffer.byteLength(%0)
    getBytes|copyBytes(): Array[Byte] = @files.signed(Buffer.from(%0))`,
  "BytesWritable.type": "new(bytes: Array[Byte]): BytesWritable = Buffer.from(%1)",
  BytesWritable: `
    getLength(): Int = %0.length
    getBytes|copyBytes(): Array[Byte] = @files.signed`,
  "NullWritable.type": "get(): NullWritable = null",
  "Path.type": "new(path: String): Path = %1",
  "Configuration.type": "new(other?: Configuration): Configuration = new @files.Configuration(%1)",
  // A Job is only its settings.
  "Job.type": "getInstance|new(conf?: Configuration): Job = new @files.Configuration(%1)",
  Job: `${OUTPUT_CLASSES}
    getConfiguration(): Configuration = %0
    setOutputFormatClass(theClass: Class): Unit = %0.set("mapreduce.job.outputformat.class", %1.name)`,
  Configuration: `${OUTPUT_CLASSES}
    setOutputFormat(theClass: Class): Unit = %0.set("mapred.output.format.class", %1.name)
    setInt|setLong(name: String, value: Long): Unit = %0.set(%1, String(%2))
    setBoolean(name: String, value: Boolean): Unit = %0.set(%1, %2)`,
  ...Object.fromEntries(
    ["File", "Text", "SequenceFile"].flatMap((kind) => [
      [`${kind}InputFormat.type`, INPUT_PATHS],
      [`${kind}OutputFormat.type`, OUTPUT_SETTINGS],
    ]),
  ),
};
