// Spark Streaming's signatures, in the notation of spark.ts.
import type { SignatureTable } from "./notation.js";

export const STREAMING_SIGNATURES: SignatureTable = {
  StreamingContext: `
    val sparkContext: SparkContext
    socketTextStream(hostname: String, port: Int, storageLevel?: StorageLevel): DStream[String]
    textFileStream(directory: String): DStream[String]
    queueStream[T](queue: Seq[RDD[T]], oneAtATime?: Boolean, defaultRDD?: RDD[T]): DStream[T]
    checkpoint(directory: String): Unit
    remember(duration: Duration): Unit
    getState(): String
    start|awaitTermination(): Unit
    awaitTerminationOrTimeout(timeout: Long): Boolean
    stop(stopSparkContext?: Boolean, stopGracefully?: Boolean): Unit`,
  "DStream[T]": `
    val context: StreamingContext
    val slideDuration: Duration
    map[U](f: T => U): DStream[U]
    flatMap[U](f: T => TraversableOnce[U]): DStream[U]
    filter(f: T => Boolean): DStream[T]
    mapPartitions[U](f: Iterator[T] => Iterator[U], preservePartitioning?: Boolean): DStream[U]
    glom(): DStream[Array[T]]
    repartition(numPartitions: Int): DStream[T]
    union(that: DStream[T]): DStream[T]
    count(): DStream[Long]
    reduce(reduceFunc: (T, T) => T): DStream[T]
    countByValue(numPartitions?: Int): DStream[(T, Long)]
    transform[U](f: (RDD[T], Time) => RDD[U]): DStream[U]
    transform[U](f: RDD[T] => RDD[U]): DStream[U]
    transformWith[U, V](other: DStream[U], f: (RDD[T], RDD[U], Time) => RDD[V]): DStream[V]
    transformWith[U, V](other: DStream[U], f: (RDD[T], RDD[U]) => RDD[V]): DStream[V]
    window(windowDuration: Duration, slideDuration?: Duration): DStream[T]
    reduceByWindow(reduceFunc: (T, T) => T, windowDuration: Duration, slideDuration?: Duration): DStream[T]
    countByWindow(windowDuration: Duration, slideDuration?: Duration): DStream[Long]
    countByValueAndWindow(windowDuration: Duration, slideDuration?: Duration, numPartitions?: Int): DStream[(T, Long)]
    persist(level?: StorageLevel): DStream[T]
    cache(): DStream[T]
    foreachRDD(f: (RDD[T], Time) => Unit): Unit
    foreachRDD(f: RDD[T] => Unit): Unit
    print(num?: Int): Unit
    saveAsTextFiles(prefix: String, suffix?: String): Unit`,
  "DStream[(K, V)]": `
    mapValues[U](f: V => U): DStream[(K, U)]
    flatMapValues[U](f: V => TraversableOnce[U]): DStream[(K, U)]
    reduceByKey(reduceFunc: (V, V) => V, partitioner?: Placing): DStream[(K, V)]
    groupByKey(partitioner?: Placing): DStream[(K, Iterable[V])]
    combineByKey[C](createCombiner: V => C, mergeValue: (C, V) => C, mergeCombiner: (C, C) => C, partitioner?: Placing): DStream[(K, C)]
    cogroup[W](other: DStream[(K, W)], partitioner?: Placing): DStream[(K, (Iterable[V], Iterable[W]))]
    join[W](other: DStream[(K, W)], partitioner?: Placing): DStream[(K, (V, W))]
    leftOuterJoin[W](other: DStream[(K, W)], partitioner?: Placing): DStream[(K, (V, Option[W]))]
    rightOuterJoin[W](other: DStream[(K, W)], partitioner?: Placing): DStream[(K, (Option[V], W))]
    fullOuterJoin[W](other: DStream[(K, W)], partitioner?: Placing): DStream[(K, (Option[V], Option[W]))]
    groupByKeyAndWindow(windowDuration: Duration, slideDuration?: Duration, partitioner?: Placing): DStream[(K, Iterable[V])]
    reduceByKeyAndWindow(reduceFunc: (V, V) => V, windowDuration: Duration, slideDuration?: Duration, partitioner?: Placing): DStream[(K, V)]
    reduceByKeyAndWindow(reduceFunc: (V, V) => V, invReduceFunc: (V, V) => V, windowDuration: Duration, slideDuration?: Duration, partitioner?: Placing): DStream[(K, V)]
    updateStateByKey[S](updateFunc: (Seq[V], Option[S]) => Option[S], partitioner?: Placing): DStream[(K, S)]`,
  Duration: "val milliseconds: Long",
  Time: "val milliseconds: Long",
};
