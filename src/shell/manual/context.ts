import type { ManualTable } from "./notation.js";

export const CONTEXT: ManualTable = {
  source: `
    parallelize: Cuts a collection into slices, each of which is a partition.
      ts> sc.parallelize(range(1, 6), 2).glom().collect()
      scala> sc.parallelize(1 to 5, 2).glom().collect()
      // Array(Array(1, 2), Array(3, 4, 5))
    makeRDD: Is another name for parallelize.
      ts> sc.makeRDD(["a", "b"], 2).collect()
      scala> sc.makeRDD(Seq("a", "b"), 2).collect()
      // Array(a, b)
    range: Gives the whole numbers from start up to, but without, end.
      > sc.range(0, 10, 3).collect()
      // Array(0, 3, 6, 9)
    emptyRDD: Gives an RDD with no partitions.
      ts> sc.emptyRDD<Int>().count()
      scala> sc.emptyRDD[Int].count()
      // 0
    textFile: Gives the lines of files, folders or globs, which are cut into partitions by size.
      > words.saveAsTextFile("some-lines")
      > sc.textFile("some-lines/part-*").collect()
      // Array(to, be, or, to)
    wholeTextFiles: Gives each file as one pair of its path and its text.
      > words.saveAsTextFile("two-files")
      > sc.wholeTextFiles("two-files").count()
      // 2
    objectFile: Reads the records that saveAsObjectFile wrote.
      > nums.saveAsObjectFile("some-objects")
      ts> sc.objectFile<Int>("some-objects").collect()
      scala> sc.objectFile[Int]("some-objects").collect()
      // Array(1, 2, 3, 4)
    sequenceFile: Reads the pairs in Hadoop SequenceFiles.
      > pairs.saveAsSequenceFile("some-pairs")
      ts> sc.sequenceFile<string, Int>("some-pairs").collect()
      scala> sc.sequenceFile[String, Int]("some-pairs").collect()
      // Array((a,1), (b,2), (a,3))
    csvFile: Gives each row as a record that the header names, and finds the separator, the encoding and the types by itself.
      ts> pairs.saveAsCsvFile("some-rows", { columns: ["word", "n"] })
      scala> pairs.saveAsCsvFile("some-rows", columns = Seq("word", "n"))
      > sc.csvFile("some-rows").map(row => row.n).collect()
      // Array(1, 2, 3)
    jsonFile: Gives the values of JSON Lines, the elements of a file that is one array, or a file's one object.
      > pairs.saveAsJsonFile("some-json")
      > sc.jsonFile("some-json").first()
      // {_1: a, _2: 1}
    parquetFile: Gives the rows of Parquet files, in a partition for each row group, and reads only the columns asked for.
      > pairs.saveAsParquetFile("some-columns")
      ts> sc.parquetFile("some-columns", { columns: ["_2"] }).first()
      scala> sc.parquetFile("some-columns", columns = Seq("_2")).first()
      // {_2: 1}
    hadoopFile: Gives the pairs of Hadoop's text, key-value text or SequenceFile format, or on Spark of any format.
      > words.saveAsTextFile("some-offsets")
      ts> sc.hadoopFile("some-offsets", "TextInputFormat").take(2)
      scala> import org.apache.hadoop.io._, org.apache.hadoop.mapred._
      scala> sc.hadoopFile[LongWritable, Text, TextInputFormat]("some-offsets").map(p => (p._1.get, p._2.toString)).take(2)
      // Array((0,to), (3,be))
    newAPIHadoopFile: Is hadoopFile with settings of its own, such as the text that ends a record.
      > words.saveAsTextFile("some-records")
      ts> sc.newAPIHadoopFile("some-records", "TextInputFormat", { "textinputformat.record.delimiter": "o" }).count()
      scala> import org.apache.hadoop.conf._, org.apache.hadoop.io._, org.apache.hadoop.mapreduce.lib.input.TextInputFormat
      scala> val conf = new Configuration()
      scala> conf.set("textinputformat.record.delimiter", "o")
      scala> sc.newAPIHadoopFile("some-records", classOf[TextInputFormat], classOf[LongWritable], classOf[Text], conf).count()
      // 5
    hadoopRDD: Is hadoopFile with the paths in the settings.
      > words.saveAsTextFile("some-input")
      ts> sc.hadoopRDD({ "mapreduce.input.fileinputformat.inputdir": "some-input" }, "TextInputFormat").count()
      scala> import org.apache.hadoop.io._, org.apache.hadoop.mapred.{FileInputFormat, JobConf, TextInputFormat}
      scala> val conf = new JobConf()
      scala> FileInputFormat.setInputPaths(conf, "some-input")
      scala> sc.hadoopRDD(conf, classOf[TextInputFormat], classOf[LongWritable], classOf[Text]).count()
      // 4
    newAPIHadoopRDD: Is newAPIHadoopFile with the paths in the settings.
      > words.saveAsTextFile("more-input")
      ts> sc.newAPIHadoopRDD({ "mapreduce.input.fileinputformat.inputdir": "more-input" }, "TextInputFormat").count()
      scala> import org.apache.hadoop.conf._, org.apache.hadoop.io._, org.apache.hadoop.mapreduce.lib.input.TextInputFormat
      scala> val conf = new Configuration()
      scala> conf.set("mapreduce.input.fileinputformat.inputdir", "more-input")
      scala> sc.newAPIHadoopRDD(conf, classOf[TextInputFormat], classOf[LongWritable], classOf[Text]).count()
      // 4
    binaryFiles: Gives each file as one pair of its path and a handle, whose toArray reads its bytes.
      > nums.saveAsTextFile("some-bytes")
      ts> sc.binaryFiles("some-bytes").map(([path, file]) => file.toArray()).first()
      scala> sc.binaryFiles("some-bytes").map(_._2.toArray()).first()
      // Array(49, 10, 50, 10)
    binaryRecords: Cuts files into records of a fixed number of bytes.
      > nums.saveAsTextFile("two-bytes-each")
      > sc.binaryRecords("two-bytes-each", 2).take(2)
      // Array(Array(49, 10), Array(50, 10))
    union: Gives the records of all the RDDs, duplicates included.
      > sc.union(nums, more, more).count()
      // 8
    fromStream: Reads a Node stream to its end, and gives a promise of an RDD of its lines or its objects.
      ts> const fetched = await sc.fromStream(new Response("to be\\nor not").body)
      ts> fetched.collect()
      // Array(to be, or not)`,
  server: `
    sqlQuery: Gives a query's rows from PostgreSQL, MySQL or MariaDB. Each partition fills the two ? with its part of the bounds.
      ts> sc.sqlQuery("postgresql://server/shop", "SELECT * FROM items WHERE id BETWEEN ? AND ?", { lowerBound: 1, upperBound: 9, numPartitions: 3 }).first()
      scala> sc.sqlQuery("postgresql://server/shop", "SELECT * FROM items WHERE id BETWEEN ? AND ?", 1, 9, 3).first()
      // {id: 1, name: tea}
    hbaseTable: Gives each row's key and its values by column, through HBase's REST gateway, in a partition for each region.
      > sc.hbaseTable("http://server:8080", "items").first()
      // (1,Map(d:name -> tea))
    hbaseBinaryTable: Is hbaseTable with keys and values as bytes.
      > sc.hbaseBinaryTable("http://server:8080", "items").count()
      // 1
    cassandraTable: Gives a table's rows, in a partition for each range of tokens.
      ts> sc.cassandraTable("shop", "items", { host: "server" }).first()
      scala> sc.cassandraTable("shop", "items", host = "server").first()
      // {id: 1, name: tea}`,
  action: `
    runJob: Calls the function with each partition, or with the listed ones, as every action does.
      ts> sc.runJob(nums, part => part.toArray().length)
      scala> sc.runJob(nums, (part: Iterator[Int]) => part.size)
      // Array(2, 2)`,
  other: `
    broadcast: Wraps a read-only value, which each executor then gets once and not with every task.
      ts> const factor = sc.broadcast(10)
      scala> val factor = sc.broadcast(10)
      > nums.map(n => n * factor.value).collect()
      // Array(10, 20, 30, 40)
    longAccumulator: Makes a sum of whole numbers, to which tasks add, and which the driver reads.
      ts> const total = sc.longAccumulator("total")
      scala> val total = sc.longAccumulator("total")
      > nums.foreach(n => total.add(n))
      > total.value
      // 10
    doubleAccumulator: Makes a sum of doubles, to which tasks add, and which the driver reads.
      ts> const halves = sc.doubleAccumulator("halves")
      scala> val halves = sc.doubleAccumulator("halves")
      > nums.foreach(n => halves.add(n / 2.0))
      > halves.value
      // 5.0
    collectionAccumulator: Makes a list, to which tasks add, and which the driver reads.
      ts> const seen = sc.collectionAccumulator<string>("seen")
      scala> val seen = sc.collectionAccumulator[String]("seen")
      > words.foreach(word => seen.add(word))
      ts> seen.value.length
      scala> seen.value.size
      // 4
    register: Lets tasks use an accumulator that you have made yourself.
      ts> const own = new LongAccumulator()
      scala> val own = new LongAccumulator()
      > sc.register(own, "own")
      > nums.foreach(n => own.add(n))
      > own.value
      // 10
    setCheckpointDir: Sets the folder under which checkpoints are written.
      > sc.setCheckpointDir("checkpoints")
      ts> sc.getCheckpointDir().isDefined
      scala> sc.getCheckpointDir.isDefined
      // true
    getCheckpointDir: Gives the folder that this context's checkpoints go in, once one is set.
      > sc.setCheckpointDir("checkpoints")
      ts> sc.getCheckpointDir()
      scala> sc.getCheckpointDir
      // Some(file:.../checkpoints/...)
    getPersistentRDDs: Gives the RDDs that are marked to be kept, by id.
      > nums.cache()
      ts> sc.getPersistentRDDs().has(nums.id)
      scala> sc.getPersistentRDDs.contains(nums.id)
      // true
    getRDDStorageInfo: Says how much of each persisted RDD is stored.
      > nums.cache().count()
      ts> sc.getRDDStorageInfo().find(info => info.id === nums.id).numCachedPartitions
      scala> sc.getRDDStorageInfo.find(_.id == nums.id).get.numCachedPartitions
      // 2
    setLocalProperty: Sets a property that the tasks of later jobs can read.
      > sc.setLocalProperty("stage", "trial")
      > nums.map(n => TaskContext.get().getLocalProperty("stage")).first()
      // trial
    getLocalProperty: Gives a property that was set for later jobs, or null.
      > sc.setLocalProperty("stage", "trial")
      > sc.getLocalProperty("stage")
      // trial
    setJobDescription: Describes the jobs that follow.
      > sc.setJobDescription("nightly totals")
      > sc.getLocalProperty("spark.job.description")
      // nightly totals
    setJobGroup: Puts the jobs that follow in a group, to be cancelled together.
      > sc.setJobGroup("nightly", "totals")
      > sc.getLocalProperty("spark.jobGroup.id")
      // nightly
    clearJobGroup: Puts the jobs that follow in no group.
      > sc.setJobGroup("nightly", "totals")
      > sc.clearJobGroup()
      > sc.getLocalProperty("spark.jobGroup.id")
      // null
    cancelJob: Stops one running job, whose action then fails.
      ts> const endless = nums.foreachAsync(n => { for (;;); }).catch(error => error.message)
      ts> sc.cancelJob(sc.statusTracker.getActiveJobIds()[0])
      ts> await endless
      // Job ... cancelled...
    cancelJobGroup: Stops a group's running jobs, whose actions then fail.
      ts> sc.setJobGroup("trial")
      ts> const endless = nums.foreachAsync(n => { for (;;); }).catch(error => error.message)
      ts> sc.cancelJobGroup("trial")
      ts> await endless
      // Job ... cancelled part of cancelled job group trial
    cancelAllJobs: Stops every running job, whose actions then fail.
      ts> const endless = nums.foreachAsync(n => { for (;;); }).catch(error => error.message)
      ts> sc.cancelAllJobs()
      ts> await endless
      // Job ... cancelled as part of cancellation of all jobs
    killExecutor: Ends a local executor as a crash would, so that its blocks are lost and a new one takes its place.
      > nums.cache().count()
      > sc.killExecutor("0")
      > nums.count()
      // 4
    statusTracker: Tells which jobs have run, and which are running.
      ts> sc.statusTracker.getActiveJobIds().length
      // 0
    getConf: Gives a copy of the settings.
      ts> sc.getConf().get("spark.app.name")
      scala> sc.getConf.get("spark.app.name")
      // Spark shell
    hadoopConfiguration: Holds the settings of the file readers and writers, such as the text that ends a record.
      > sc.hadoopConfiguration.get("textinputformat.record.delimiter", "a line end")
      // a line end
    setLogLevel: Sets the level of Spark's log. The local engine writes none.
      > sc.setLogLevel("WARN")
      > nums.count()
      // 4
    master: Says where tasks run: local[N] is N threads, and any other URL a Spark cluster.
      > sc.master
      // local[...]
    appName: Is the application's name.
      > sc.appName
      // Spark shell
    applicationId: Tells this context from every other.
      > sc.applicationId
      // local-...
    sparkUser: Is the name of the user who runs the application, or SPARK_USER if that is set.
      ts> sc.sparkUser.length > 0
      scala> sc.sparkUser.nonEmpty
      // true
    uiWebUrl: Is the address of Spark's web UI, or None on the local engine.
      > sc.uiWebUrl
      // None
    version: Is the version of Apache Spark whose answers these are.
      > sc.version
      // 3.5...
    startTime: Is when the context was made, in milliseconds since 1970.
      ts> sc.startTime <= Date.now()
      scala> sc.startTime <= System.currentTimeMillis
      // true
    isLocal: Says whether the master is a local one, and not a cluster.
      > sc.isLocal
      // true
    defaultParallelism: Is the number of slices that parallelize makes unless it is told.
      > sc.range(0, 100).partitions.length == sc.defaultParallelism
      // true
    defaultMinPartitions: Is the least number of partitions that textFile aims at unless it is told, and is at most 2.
      > sc.defaultMinPartitions <= 2
      // true
    isStopped: Says whether stop has been called.
      > sc.isStopped
      // false
    stop: Cancels every job, ends the executors and removes the scratch files, after which :reset makes a new context.
      > sc.stop()
      > sc.isStopped
      // true`,
};
