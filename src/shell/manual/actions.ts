import type { ManualTable } from "./notation.js";

export const ACTIONS: ManualTable = {
  action: `
    collect: Brings every record to the driver, in whose memory they must fit.
      > nums.collect()
      // Array(1, 2, 3, 4)
    count: Counts the records.
      > nums.count()
      // 4
    take: Gives the first records, and computes no more partitions than it needs.
      > nums.take(3)
      // Array(1, 2, 3)
    first: Gives the first record, and fails if there is none.
      > nums.first()
      // 1
    isEmpty: Says whether there is no record.
      > nums.isEmpty()
      // false
    takeSample: Gives exactly that many random records, the same ones for the same seed.
      > nums.takeSample(false, 2, 7)
      // Array(2, 4)
    toLocalIterator: Brings the records to the driver one partition at a time, with a job for each.
      ts> nums.toLocalIterator().toArray()
      scala> nums.toLocalIterator.toArray
      // Array(1, 2, 3, 4)
    top: Gives the greatest records, the greatest first.
      > nums.top(2)
      // Array(4, 3)
    takeOrdered: Gives the least records, the least first.
      > words.takeOrdered(2)
      // Array(be, or)
    min: Gives the least record.
      > nums.min()
      // 1
    max: Gives the greatest record.
      > nums.max()
      // 4
    reduce: Merges all records into one, first within each partition, so the function must not mind how they are grouped.
      ts> nums.reduce((a, b) => a + b)
      scala> nums.reduce(_ + _)
      // 10
    fold: Is reduce, starting from a zero in each partition and once more on the driver.
      ts> nums.fold(0, (a, b) => a + b)
      scala> nums.fold(0)(_ + _)
      // 10
    aggregate: Merges all records into a value of another type: by seqOp within a partition, and by combOp across them.
      ts> words.aggregate(0, (letters, word) => letters + word.length, (a, b) => a + b)
      scala> words.aggregate(0)(_ + _.length, _ + _)
      // 8
    foreach: Calls the function with each record on the executors, where it changes only copies of your variables.
      ts> const total = sc.longAccumulator()
      scala> val total = sc.longAccumulator
      > nums.foreach(n => total.add(n))
      > total.value
      // 10
    foreachPartition: Calls the function with each whole partition on the executors.
      ts> const calls = sc.longAccumulator()
      scala> val calls = sc.longAccumulator
      > nums.foreachPartition(part => calls.add(1))
      > calls.value
      // 2
    countApprox: Estimates the count from the partitions that finish within the timeout, in milliseconds.
      > nums.countApprox(10000).getFinalValue()
      // [4.000, 4.000]
    sumApprox: Estimates the sum from the partitions that finish within the timeout, in milliseconds.
      > nums.sumApprox(10000).getFinalValue()
      // [10.000, 10.000]
    meanApprox: Estimates the mean from the partitions that finish within the timeout, in milliseconds.
      > nums.meanApprox(10000).getFinalValue()
      // [2.500, 2.500]
    countByValueApprox: Estimates how often each record occurs, from the partitions that finish within the timeout.
      ts> words.countByValueApprox(10000).getFinalValue().get("to")
      scala> words.countByValueApprox(10000).getFinalValue()("to")
      // [2.000, 2.000]
    countByKeyApprox: Estimates how many pairs each key has, from the partitions that finish within the timeout.
      ts> pairs.countByKeyApprox(10000).getFinalValue().get("a")
      scala> pairs.countByKeyApprox(10000).getFinalValue()("a")
      // [2.000, 2.000]
    countApproxDistinct: Estimates how many distinct records there are, in little memory.
      > words.countApproxDistinct(0.05)
      // 3
    collectAsync: Starts collect, and gives its future result.
      ts> (await nums.collectAsync()).length
      scala> nums.collectAsync().get().length
      // 4
    countAsync: Starts count, and gives its future result.
      ts> await nums.countAsync()
      scala> nums.countAsync().get()
      // 4
    takeAsync: Starts take, and gives its future result.
      ts> (await nums.takeAsync(3)).join("-")
      scala> nums.takeAsync(3).get().mkString("-")
      // 1-2-3
    foreachAsync: Starts foreach, and gives a future of its end.
      ts> const total = sc.longAccumulator()
      scala> val total = sc.longAccumulator
      ts> await nums.foreachAsync(n => total.add(n))
      scala> nums.foreachAsync(n => total.add(n)).get()
      > total.value
      // 10
    foreachPartitionAsync: Starts foreachPartition, and gives a future of its end.
      ts> const calls = sc.longAccumulator()
      scala> val calls = sc.longAccumulator
      ts> await nums.foreachPartitionAsync(part => calls.add(1))
      scala> nums.foreachPartitionAsync(part => calls.add(1)).get()
      > calls.value
      // 2
    sum: Adds up the numbers, as doubles.
      > nums.sum()
      // 10.0
    mean: Gives the average of the numbers.
      > nums.mean()
      // 2.5
    variance: Gives the variance of the numbers as a whole population, which divides by N.
      > nums.variance()
      // 1.25
    popVariance: Is another name for variance.
      > nums.popVariance()
      // 1.25
    sampleVariance: Gives the variance of the numbers as a sample, which divides by N - 1.
      > nums.sampleVariance()
      // 1.6666666666666667
    stdev: Gives the standard deviation of the numbers as a whole population.
      > nums.stdev()
      // 1.118033988749895
    popStdev: Is another name for stdev.
      > nums.popStdev()
      // 1.118033988749895
    sampleStdev: Gives the standard deviation of the numbers as a sample.
      > nums.sampleStdev()
      // 1.2909944487358056
    stats: Gives the count, mean, standard deviation and extremes of the numbers, in one pass.
      > nums.stats()
      // (count: 4, mean: 2.500000, stdev: 1.118034, max: 4.000000, min: 1.000000)
    histogram: Counts the numbers in each of so many equal buckets, or between the given bounds.
      > nums.histogram(2)
      // (Array(1.0, 2.5, 4.0),Array(2, 2))
    collectAsMap: Brings the pairs to the driver as a map, in which a key keeps its last value.
      > pairs.collectAsMap()
      // Map(b -> 2, a -> 3)
    reduceByKeyLocally: Merges each key's values, into a map on the driver.
      ts> pairs.reduceByKeyLocally((a, b) => a + b)
      scala> pairs.reduceByKeyLocally(_ + _)
      // Map(a -> 4, b -> 2)
    lookup: Gives one key's values, and computes only that key's partition if there is a partitioner.
      ts> pairs.lookup("a").join(" and ")
      scala> pairs.lookup("a").mkString(" and ")
      // 1 and 3
    saveAsTextFile: Writes a new folder with a file for each partition, and a line for each record.
      > pairs.saveAsTextFile("pairs-as-text")
      > sc.textFile("pairs-as-text").first()
      // (a,1)
    saveAsObjectFile: Writes a new folder with a file for each partition, from which objectFile reads the same records.
      > pairs.saveAsObjectFile("pairs-as-objects")
      ts> sc.objectFile<[string, Int]>("pairs-as-objects").first()
      scala> sc.objectFile[(String, Int)]("pairs-as-objects").first()
      // (a,1)
    saveAsSequenceFile: Writes the pairs to a new folder, as one Hadoop SequenceFile for each partition.
      > pairs.saveAsSequenceFile("pairs-in-sequence")
      ts> sc.sequenceFile<string, Int>("pairs-in-sequence").first()
      scala> sc.sequenceFile[String, Int]("pairs-in-sequence").first()
      // (a,1)
    saveAsCsvFile: Writes a new folder of CSV files, each with a header, in which no text can run as a spreadsheet's formula.
      ts> pairs.saveAsCsvFile("pairs-as-csv", { columns: ["word", "n"] })
      scala> pairs.saveAsCsvFile("pairs-as-csv", columns = Seq("word", "n"))
      > sc.textFile("pairs-as-csv").first()
      // word,n
    saveAsJsonFile: Writes a new folder of JSON Lines files, with an object for each record.
      > pairs.saveAsJsonFile("pairs-as-json")
      > sc.textFile("pairs-as-json").first()
      // {"_1":"a","_2":1}
    saveAsParquetFile: Writes a new folder of Parquet files, all with the one schema that holds every record.
      > pairs.saveAsParquetFile("pairs-as-parquet")
      > sc.parquetFile("pairs-as-parquet").first()
      // {_1: a, _2: 1}
    saveToTable: Inserts the records into a table of PostgreSQL, MySQL or MariaDB, each partition in one transaction.
      > pairs.saveToTable("postgresql://server/shop", "counts")
      > sc.sqlQuery("postgresql://server/shop", "SELECT * FROM counts").count()
      // 3
    saveAsHadoopFile: Writes the pairs to a new folder, in Hadoop's text or SequenceFile format.
      ts> pairs.saveAsHadoopFile("pairs-by-format", "SequenceFileOutputFormat")
      ts> sc.sequenceFile("pairs-by-format").first()
      scala> import org.apache.hadoop.io._, org.apache.hadoop.mapred.SequenceFileOutputFormat
      scala> pairs.map(p => (new Text(p._1), new IntWritable(p._2))).saveAsHadoopFile[SequenceFileOutputFormat[Text, IntWritable]]("pairs-by-format")
      scala> sc.sequenceFile[String, Int]("pairs-by-format").first()
      // (a,1)
    saveAsNewAPIHadoopFile: Is saveAsHadoopFile with files named part-r-00000 and so on.
      ts> pairs.saveAsNewAPIHadoopFile("pairs-by-new-format", "TextOutputFormat")
      scala> import org.apache.hadoop.mapreduce.lib.output.TextOutputFormat
      scala> pairs.saveAsNewAPIHadoopFile[TextOutputFormat[String, Int]]("pairs-by-new-format")
      > sc.textFile("pairs-by-new-format/part-r-00000").count()
      // 1
    saveAsHadoopDataset: Is saveAsHadoopFile with the folder and the format in the settings.
      ts> pairs.saveAsHadoopDataset({ "mapreduce.output.fileoutputformat.outputdir": "pairs-by-settings" })
      scala> val conf = new org.apache.hadoop.mapred.JobConf()
      scala> conf.set("mapreduce.output.fileoutputformat.outputdir", "pairs-by-settings")
      scala> pairs.saveAsHadoopDataset(conf)
      > sc.textFile("pairs-by-settings").count()
      // 3
    saveAsNewAPIHadoopDataset: Is saveAsNewAPIHadoopFile with the folder and the format in the settings.
      ts> pairs.saveAsNewAPIHadoopDataset({ "mapreduce.output.fileoutputformat.outputdir": "pairs-by-job" })
      scala> val conf = new org.apache.hadoop.conf.Configuration()
      scala> conf.set("mapreduce.output.fileoutputformat.outputdir", "pairs-by-job")
      scala> pairs.saveAsNewAPIHadoopDataset(conf)
      > sc.textFile("pairs-by-job").count()
      // 3`,
  wideAction: `
    countByValue: Counts how often each record occurs, into a map on the driver.
      > words.countByValue()
      // Map(or -> 1, be -> 1, to -> 2)
    countByKey: Counts each key's pairs, into a map on the driver.
      > pairs.countByKey()
      // Map(b -> 1, a -> 2)`,
  treeAction: `
    treeReduce: Is reduce, but merges the partitions' results in levels, which spares the driver.
      ts> nums.treeReduce((a, b) => a + b)
      scala> nums.treeReduce(_ + _)
      // 10
    treeAggregate: Is aggregate, but merges the partitions' results in levels, which spares the driver.
      ts> words.treeAggregate(0, (letters, word) => letters + word.length, (a, b) => a + b)
      scala> words.treeAggregate(0)(_ + _.length, _ + _)
      // 8`,
};
