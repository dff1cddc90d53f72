// Databases and streams in Scala: named arguments for options, and the constructors of Spark Streaming.
import type { SignatureTable } from "../../../signatures/notation.js";

const HBASE_OPTIONS = "@sources.NAME(%0, %1, %2, { columns: %3, startRow: %4, stopRow: %5 })";

export const SOURCE_TABLES: SignatureTable = {
  SparkContext: `
    sqlQuery(url: String, query: String, lowerBound?: Long, upperBound?: Long, numPartitions?: Int, user?: String, password?: String): RDD[Record] = @sources.NAME(%0, %1, %2, { lowerBound: %3, upperBound: %4, numPartitions: %5, user: %6, password: %7 })
    cassandraTable(keyspace: String, table: String, columns?: Seq[String], numPartitions?: Int, host?: String, port?: Int, user?: String, password?: String): RDD[Record] = @sources.NAME(%0, %1, %2, { columns: %3, numPartitions: %4, host: %5, port: %6, user: %7, password: %8 })
    hbaseTable(url: String, table: String, columns?: Seq[String], startRow?: String, stopRow?: String): RDD[(String, Map[String, String])] = ${HBASE_OPTIONS}
    hbaseBinaryTable(url: String, table: String, columns?: Seq[String], startRow?: Array[Byte], stopRow?: Array[Byte]): RDD[(Array[Byte], Map[String, Array[Byte]])] = ${HBASE_OPTIONS}
    fromStream(stream: Any): Nothing = @spark.refuse("fromStream must be awaited, so call it in TypeScript. Scala can then use the RDD.")`,
  "RDD[T]":
    "saveToTable(url: String, table: String, columns?: Seq[String], user?: String, password?: String): Unit = %0^.NAME(%1, %2, @files.plain({ columns: %3, user: %4, password: %5 }))",
  "StreamingContext.type": `
    new(sparkContext: SparkContext, batchDuration: Duration): StreamingContext = new @sources.StreamingContext(%1, %2)
    new(conf: SparkConf, batchDuration: Duration): StreamingContext = new @sources.StreamingContext(@spark.newContext(%1), %2)
    new(master: String, appName: String, batchDuration: Duration): StreamingContext = new @sources.StreamingContext(@spark.newContext(undefined, %1, %2), %3)`,
  StreamingContext:
    "queueStream[T](queue: mutable.Queue[RDD[T]], oneAtATime?: Boolean, defaultRDD?: RDD[T]): DStream[T] = %0^.NAME(@sources.asQueue(%1), %2, %3)",
  "Duration.type": "new|apply(millis: Long): Duration = @sources.Milliseconds(%1)",
  "Milliseconds.type": "apply(milliseconds: Long): Duration = @sources.Milliseconds(%1)",
  "Seconds.type": "apply(seconds: Long): Duration = @sources.Seconds(%1)",
  "Minutes.type": "apply(minutes: Long): Duration = @sources.Minutes(%1)",
  "Durations.type": `
    milliseconds(milliseconds: Long): Duration = @sources.Milliseconds(%1)
    seconds(seconds: Long): Duration = @sources.Seconds(%1)
    minutes(minutes: Long): Duration = @sources.Minutes(%1)`,
};
