// The one table of Spark's signatures, as Scala declares them. TypeScript calls a method with all of its required
// parameters first and the optional ones after. `Placing` is a partitioner or a number of partitions.
import type { SignatureTable } from "./notation.js";
import { STREAMING_SIGNATURES } from "./streaming.js";

export const SPARK_SIGNATURES: SignatureTable = {
  ...STREAMING_SIGNATURES,
  SparkContext: `
    val master|appName|applicationId|sparkUser|version: String
    val uiWebUrl: Option[String]
    val defaultParallelism|defaultMinPartitions: Int
    val isLocal|isStopped: Boolean
    val startTime: Long
    val statusTracker: StatusTracker
    val hadoopConfiguration: Configuration
    getConf: SparkConf
    parallelize|makeRDD[T](seq: Seq[T], numSlices?: Int): RDD[T]
    range(start: Long, end?: Long, step?: Long, numSlices?: Int): RDD[Long]
    emptyRDD[T]: RDD[T]
    textFile(path: String, minPartitions?: Int): RDD[String]
    wholeTextFiles(path: String, minPartitions?: Int): RDD[(String, String)]
    objectFile[T](path: String, minPartitions?: Int): RDD[T]
    csvFile|jsonFile|parquetFile[T](path: String, options?: Any): RDD[T]
    sequenceFile[K, V](path: String, minPartitions?: Int): RDD[(K, V)]
    hadoopFile|newAPIHadoopFile|hadoopRDD|newAPIHadoopRDD[K, V](source: Any, inputFormat: String): RDD[(K, V)]
    binaryFiles(path: String, minPartitions?: Int): RDD[(String, PortableDataStream)]
    binaryRecords(path: String, recordLength: Int, conf?: Configuration): RDD[Array[Byte]]
    sqlQuery[T](url: String, query: String, options?: Any): RDD[T]
    hbaseTable(url: String, table: String, options?: Any): RDD[(String, Map[String, String])]
    hbaseBinaryTable(url: String, table: String, options?: Any): RDD[(Binary, Map[String, Binary])]
    cassandraTable[T](keyspace: String, table: String, options?: Any): RDD[T]
    fromStream[T](stream: Any, options?: Any): Promise[RDD[T]]
    union[T](rdds: Seq[RDD[T]]): RDD[T]
    union[T](rdds: RDD[T]*): RDD[T]
    broadcast[T](value: T): Broadcast[T]
    longAccumulator(name?: String): LongAccumulator
    doubleAccumulator(name?: String): DoubleAccumulator
    collectionAccumulator[T](name?: String): CollectionAccumulator[T]
    register(acc: Any, name?: String): Unit
    runJob[T, U](rdd: RDD[T], func: Iterator[T] => U, partitions?: Seq[Int]): Array[U]
    setCheckpointDir(directory: String): Unit
    getCheckpointDir: Option[String]
    getPersistentRDDs: Map[Int, RDD[Any]]
    getRDDStorageInfo: Array[Any]
    getLocalProperty(key: String): String
    setLocalProperty(key: String, value: String): Unit
    setJobGroup(groupId: String, description?: String): Unit
    setJobDescription|setLogLevel|cancelJobGroup(value: String): Unit
    cancelJob(jobId: Int, reason?: String): Unit
    killExecutor(executorId: String): Boolean
    clearJobGroup|cancelAllJobs|stop(): Unit`,
  "RDD[T]": `
    val id: Int
    val name: String
    val partitions: Array[Partition]
    val partitioner: Option[Partitioner]
    val dependencies: Seq[Dependency]
    val context|sparkContext: SparkContext
    getNumPartitions: Int
    preferredLocations(split: Partition): Seq[String]
    firstParent[U]: RDD[U]
    parent[U](j: Int): RDD[U]
    iterator|compute(split: Partition, context: TaskContext): Iterator[T]
    setName(name: String): this.type
    toString|toDebugString: String
    map[U](f: T => U): RDD[U]
    flatMap[U](f: T => TraversableOnce[U]): RDD[U]
    filter(f: T => Boolean): RDD[T]
    keyBy[K](f: T => K): RDD[(K, T)]
    mapPartitions[U](f: Iterator[T] => Iterator[U], preservesPartitioning?: Boolean): RDD[U]
    mapPartitionsWithIndex[U](f: (Int, Iterator[T]) => Iterator[U], preservesPartitioning?: Boolean): RDD[U]
    mapPartitionsWithEvaluator[U](evaluatorFactory: Any): RDD[U]
    glom(): RDD[Array[T]]
    zipWithIndex|zipWithUniqueId(): RDD[(T, Long)]
    pipe(command: Any, env?: Map[String, String], printPipeContext?: (String => Unit) => Unit, printRDDElement?: (T, String => Unit) => Unit): RDD[String]
    coalesce(numPartitions: Int, shuffle?: Boolean): RDD[T]
    repartition(numPartitions: Int): RDD[T]
    distinct(numPartitions?: Int): RDD[T]
    union(other: RDD[T]): RDD[T]
    intersection(other: RDD[T], partitioner?: Placing): RDD[T]
    subtract[U](other: RDD[U], partitioner?: Placing): RDD[T]
    cartesian|zip[U](other: RDD[U]): RDD[(T, U)]
    zipPartitions[B, V](rdd2: RDD[B], preservesPartitioning?: Boolean)(f: (Iterator[T], Iterator[B]) => Iterator[V]): RDD[V]
    zipPartitions[B, C, V](rdd2: RDD[B], rdd3: RDD[C], preservesPartitioning?: Boolean)(f: (Iterator[T], Iterator[B], Iterator[C]) => Iterator[V]): RDD[V]
    zipPartitions[B, C, D, V](rdd2: RDD[B], rdd3: RDD[C], rdd4: RDD[D], preservesPartitioning?: Boolean)(f: (Iterator[T], Iterator[B], Iterator[C], Iterator[D]) => Iterator[V]): RDD[V]
    zipPartitionsWithEvaluator[U](rdd2: RDD[T], evaluatorFactory: Any): RDD[U]
    groupBy[K](f: T => K, partitioner?: Placing): RDD[(K, Iterable[T])]
    sortBy[K](f: T => K, ascending?: Boolean, numPartitions?: Int): RDD[T]
    sample(withReplacement: Boolean, fraction: Double, seed?: Long): RDD[T]
    randomSplit(weights: Array[Double], seed?: Long): Array[RDD[T]]
    takeSample(withReplacement: Boolean, num: Int, seed?: Long): Array[T]
    collect(): Array[T]
    count(): Long
    take(num: Int): Array[T]
    first(): T
    isEmpty(): Boolean
    toLocalIterator: Iterator[T]
    top|takeOrdered(num: Int)(ord?: Ordering[T]): Array[T]
    min|max()(ord?: Ordering[T]): T
    reduce(f: (T, T) => T): T
    treeReduce(f: (T, T) => T, depth?: Int): T
    fold(zeroValue: T)(op: (T, T) => T): T
    aggregate[U](zeroValue: U)(seqOp: (U, T) => U, combOp: (U, U) => U): U
    treeAggregate[U](zeroValue: U)(seqOp: (U, T) => U, combOp: (U, U) => U, depth?: Int, finalAggregateOnExecutor?: Boolean): U
    foreach(f: T => Unit): Unit
    foreachPartition(f: Iterator[T] => Unit): Unit
    countByValue(): Map[T, Long]
    countApprox|sumApprox|meanApprox(timeout: Long, confidence?: Double): PartialResult[BoundedDouble]
    countByValueApprox(timeout: Long, confidence?: Double): PartialResult[Map[T, BoundedDouble]]
    countApproxDistinct(relativeSD?: Double, sp?: Int): Long
    collectAsync(): FutureAction[Seq[T]]
    countAsync(): FutureAction[Long]
    takeAsync(num: Int): FutureAction[Seq[T]]
    foreachAsync(f: T => Unit): FutureAction[Unit]
    foreachPartitionAsync(f: Iterator[T] => Unit): FutureAction[Unit]
    sum|mean|variance|popVariance|sampleVariance|stdev|popStdev|sampleStdev(): Double
    stats(): StatCounter
    histogram(bucketCount: Int): (Array[Double], Array[Long])
    histogram(buckets: Array[Double], evenBuckets?: Boolean): Array[Long]
    saveAsTextFile|saveAsObjectFile(path: String): Unit
    saveAsCsvFile|saveAsJsonFile|saveAsParquetFile(path: String, options?: Any): Unit
    saveToTable(url: String, table: String, options?: Any): Unit
    persist(newLevel?: StorageLevel): this.type
    cache|localCheckpoint(): this.type
    unpersist(blocking?: Boolean): this.type
    getStorageLevel: StorageLevel
    checkpoint(): Unit
    isCheckpointed: Boolean
    getCheckpointFile: Option[String]
    cleanShuffleDependencies(blocking?: Boolean): Unit`,
  "RDD[(K, V)]": `
    keys: RDD[K]
    values: RDD[V]
    mapValues[U](f: V => U): RDD[(K, U)]
    flatMapValues[U](f: V => TraversableOnce[U]): RDD[(K, U)]
    partitionBy|repartitionAndSortWithinPartitions(partitioner: Partitioner): RDD[(K, V)]
    combineByKey|combineByKeyWithClassTag[C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiners: (C, C) => C, partitioner?: Placing, mapSideCombine?: Boolean): RDD[(K, C)]
    reduceByKey(func: (V, V) => V, partitioner?: Placing): RDD[(K, V)]
    foldByKey(zeroValue: V, partitioner?: Placing)(func: (V, V) => V): RDD[(K, V)]
    aggregateByKey[U](zeroValue: U, partitioner?: Placing)(seqOp: (U, V) => U, combOp: (U, U) => U): RDD[(K, U)]
    groupByKey(partitioner?: Placing): RDD[(K, Iterable[V])]
    cogroup|groupWith[W1, W2, W3](other1: RDD[(K, W1)], other2: RDD[(K, W2)], other3: RDD[(K, W3)], partitioner?: Placing): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2], Iterable[W3]))]
    cogroup|groupWith[W1, W2](other1: RDD[(K, W1)], other2: RDD[(K, W2)], partitioner?: Placing): RDD[(K, (Iterable[V], Iterable[W1], Iterable[W2]))]
    cogroup|groupWith[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, (Iterable[V], Iterable[W]))]
    join[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, (V, W))]
    leftOuterJoin[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, (V, Option[W]))]
    rightOuterJoin[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, (Option[V], W))]
    fullOuterJoin[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, (Option[V], Option[W]))]
    subtractByKey[W](other: RDD[(K, W)], partitioner?: Placing): RDD[(K, V)]
    sortByKey(ascending?: Boolean, numPartitions?: Int): RDD[(K, V)]
    filterByRange(lower: K, upper: K): RDD[(K, V)]
    sampleByKey|sampleByKeyExact(withReplacement: Boolean, fractions: Map[K, Double], seed?: Long): RDD[(K, V)]
    countByKey(): Map[K, Long]
    collectAsMap(): Map[K, V]
    reduceByKeyLocally(func: (V, V) => V): Map[K, V]
    lookup(key: K): Seq[V]
    countByKeyApprox(timeout: Long, confidence?: Double): PartialResult[Map[K, BoundedDouble]]
    countApproxDistinctByKey(relativeSD?: Double, partitioner?: Placing): RDD[(K, Long)]
    saveAsSequenceFile|saveAsHadoopFile|saveAsNewAPIHadoopFile(path: String): Unit
    saveAsHadoopDataset|saveAsNewAPIHadoopDataset(conf: Configuration): Unit`,
  Configuration: `
    set(name: String, value: String): Unit
    unset(name: String): Unit
    get(name: String, defaultValue?: String): String
    getInt(name: String, defaultValue: Int): Int
    getBoolean(name: String, defaultValue: Boolean): Boolean`,
  PortableDataStream: `
    getPath(): String
    toArray(): Array[Byte]`,
  SparkSession: `
    val sparkContext: SparkContext
    val version: String
    val read: DataFrameReader
    stop(): Unit`,
  DataFrameReader: `
    option(key: String, value: Any): DataFrameReader
    options(options: Any): DataFrameReader
    schema|format(text: String): DataFrameReader
    csv|json|parquet|load(paths: String*): DataFrame`,
  DataFrame: `
    val rdd: RDD[Row]
    val columns: Array[String]
    val schema: StructType`,
  StructType: `
    val fieldNames: Array[String]
    val simpleString: String
    fieldIndex(name: String): Int`,
  Row: `
    val length|size: Int
    val schema: StructType
    get(i: Int): Any
    getAs[T](i: Any): T
    getString(i: Int): String
    getBoolean|isNullAt(i: Int): Boolean
    getByte(i: Int): Byte
    getShort(i: Int): Short
    getInt(i: Int): Int
    getLong(i: Int): Long
    getFloat(i: Int): Float
    getDouble(i: Int): Double
    getDecimal(i: Int): ExactDecimal
    getDate(i: Int): Date
    getTimestamp(i: Int): Timestamp
    getStruct(i: Int): Row
    getSeq[T](i: Int): Seq[T]
    getMap[K, V](i: Int): Map[K, V]
    getValuesMap[T](fieldNames: Seq[String]): Map[String, T]
    fieldIndex(name: String): Int
    anyNull: Boolean
    toSeq: Seq[Any]
    mkString(sep?: String): String`,
  SparkConf: `
    set|setIfMissing(key: String, value: String): SparkConf
    setMaster|setAppName|remove(value: String): SparkConf
    get(key: String, defaultValue?: String): String
    getOption(key: String): Option[String]
    getInt(key: String, defaultValue: Int): Int
    contains(key: String): Boolean
    getAll: Array[(String, String)]
    toDebugString: String`,
  Partition: "val index: Int",
  Partitioner: `
    val numPartitions: Int
    getPartition(key: Any): Int`,
  Dependency: "val rdd: RDD[Any]",
  "Broadcast[T]": `
    val id: Long
    val value: T
    unpersist|destroy(blocking?: Boolean): Unit`,
  "AccumulatorV2[I, O]": `
    val id: Long
    val name: Option[String]
    val value: O
    add(v: I): Unit
    isZero|isRegistered: Boolean
    reset(): Unit`,
  LongAccumulator: `
    val sum|count: Long
    val avg: Double`,
  DoubleAccumulator: `
    val sum|avg: Double
    val count: Long`,
  StatCounter: `
    val count: Long
    val mean|sum|max|min|variance|popVariance|sampleVariance|stdev|popStdev|sampleStdev: Double
    merge(other: Any): StatCounter
    copy(): StatCounter`,
  StorageLevel: `
    val useDisk|useMemory|useOffHeap|deserialized|isValid: Boolean
    val replication: Int
    val description: String`,
  "PartialResult[R]": `
    val initialValue: R
    val isInitialValueFinal: Boolean
    getFinalValue(): R
    map[U](f: R => U): PartialResult[U]
    onComplete(handler: R => Unit): PartialResult[R]
    onFail(handler: Any => Unit): Unit`,
  BoundedDouble: "val mean|confidence|low|high: Double",
  TaskContext: `
    partitionId|numPartitions|stageId|stageAttemptNumber|attemptNumber(): Int
    taskAttemptId(): Long
    isCompleted|isInterrupted(): Boolean
    getLocalProperty(key: String): String`,
  "TaskContext.type": `
    get(): TaskContext
    getPartitionId(): Int`,
  "SparkContext.type": "getOrCreate(config?: SparkConf): SparkContext",
};

/** The type that each of Spark's types extends, and so has the members of. */
export const SPARK_PARENTS: Readonly<Record<string, string>> = {
  HashPartitioner: "Partitioner",
  "RangePartitioner[K, V]": "Partitioner",
  LongAccumulator: "AccumulatorV2[Long, Long]",
  DoubleAccumulator: "AccumulatorV2[Double, Double]",
  "CollectionAccumulator[T]": "AccumulatorV2[T, Seq[T]]",
};
