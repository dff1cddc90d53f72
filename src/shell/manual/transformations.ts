import type { ManualTable } from "./notation.js";

export const TRANSFORMATIONS: ManualTable = {
  narrow: `
    map: Turns each record into one other.
      ts> nums.map(n => n * 10).collect()
      scala> nums.map(_ * 10).collect()
      // Array(10, 20, 30, 40)
    flatMap: Turns each record into any number of others.
      ts> nums.flatMap(n => range(1, n)).collect()
      scala> nums.flatMap(n => 1 until n).collect()
      // Array(1, 1, 2, 1, 2, 3)
    filter: Keeps the records for which the function is true.
      ts> nums.filter(n => n % 2 === 0).collect()
      scala> nums.filter(_ % 2 == 0).collect()
      // Array(2, 4)
    keyBy: Pairs each record with a key that is computed from it.
      ts> nums.keyBy(n => n % 2).collect()
      scala> nums.keyBy(_ % 2).collect()
      // Array((1,1), (0,2), (1,3), (0,4))
    mapPartitions: Turns each whole partition into another, so that costly set-up is done once for each.
      ts> nums.mapPartitions(part => [part.reduce((a, b) => a + b)]).collect()
      scala> nums.mapPartitions(part => Iterator(part.sum)).collect()
      // Array(3, 7)
    mapPartitionsWithIndex: Is mapPartitions, with the partition's number too.
      ts> nums.mapPartitionsWithIndex((i, part) => part.map(n => [i, n])).collect()
      scala> nums.mapPartitionsWithIndex((i, part) => part.map(n => (i, n))).collect()
      // Array((0,1), (0,2), (1,3), (1,4))
    mapPartitionsWithEvaluator: Is mapPartitionsWithIndex, by an evaluator that a factory makes in each task.
      ts> const firsts = { createEvaluator: () => ({ eval: (i, part) => part.take(1) }) }
      ts> nums.mapPartitionsWithEvaluator(firsts).count()
      // 2
    glom: Turns each partition into one array, which shows where the records are.
      > nums.glom().collect()
      // Array(Array(1, 2), Array(3, 4))
    zipWithIndex: Pairs each record with its position, and runs a job at once to count the partitions' records.
      > words.zipWithIndex().collect()
      // Array((to,0), (be,1), (or,2), (to,3))
    zipWithUniqueId: Pairs each record with a number of its own, which may leave gaps but needs no job.
      > words.zipWithUniqueId().collect()
      // Array((to,0), (be,2), (or,1), (to,3))
    pipe: Feeds each partition to a command, a record on each line, and gives the lines that it prints.
      > words.pipe("tr a-z A-Z").collect()
      // Array(TO, BE, OR, TO)
    coalesce: Joins partitions into fewer, and moves records between them only if shuffle is true.
      > nums.coalesce(1).glom().collect()
      // Array(Array(1, 2, 3, 4))
    union: Gives the records of both RDDs, duplicates included.
      > nums.union(more).collect()
      // Array(1, 2, 3, 4, 4, 5)
    cartesian: Pairs each record with each of the other RDD's.
      > nums.cartesian(more).take(3)
      // Array((1,4), (2,4), (1,5))
    zip: Pairs the records of two RDDs by position, which needs partitions of equal sizes.
      > nums.zip(words).collect()
      // Array((1,to), (2,be), (3,or), (4,to))
    zipPartitions: Turns the partitions at the same position in several RDDs into one.
      ts> nums.zipPartitions(more, (a, b) => [[...a, ...b].length]).collect()
      scala> nums.zipPartitions(more)((a, b) => Iterator(a.size + b.size)).collect()
      // Array(3, 3)
    zipPartitionsWithEvaluator: Is zipPartitions, by an evaluator that a factory makes in each task.
      ts> const both = { createEvaluator: () => ({ eval: (i, a, b) => [...a, ...b] }) }
      ts> nums.zipPartitionsWithEvaluator(more, both).count()
      // 6
    sample: Keeps about the given fraction of the records, the same ones for the same seed.
      > nums.sample(false, 0.5, 7).collect()
      // Array(1, 2, 4)
    randomSplit: Deals the records out to several RDDs, in about the given proportions.
      ts> nums.randomSplit([0.5, 0.5], 7).map(part => part.count())
      scala> nums.randomSplit(Array(0.5, 0.5), 7).map(_.count())
      // Array(3, 1)
    keys: Gives each pair's key, duplicates included.
      ts> pairs.keys().collect()
      scala> pairs.keys.collect()
      // Array(a, b, a)
    values: Gives each pair's value.
      ts> pairs.values().collect()
      scala> pairs.values.collect()
      // Array(1, 2, 3)
    mapValues: Turns each pair's value into another, and keeps the partitioner, which map would lose.
      ts> pairs.mapValues(n => n * 10).collect()
      scala> pairs.mapValues(_ * 10).collect()
      // Array((a,10), (b,20), (a,30))
    flatMapValues: Turns each pair into any number with the same key, and keeps the partitioner.
      ts> pairs.flatMapValues(n => range(1, n)).collect()
      scala> pairs.flatMapValues(n => 1 until n).collect()
      // Array((b,1), (a,1), (a,2))
    filterByRange: Keeps the keys from lower to upper, both included, and skips the partitions of a sorted RDD that have none.
      > pairs.filterByRange("b", "z").collect()
      // Array((b,2))
    sampleByKey: Keeps about the given fraction of each key's pairs.
      ts> pairs.sampleByKey(false, { a: 1.0, b: 0.0 }, 7).collect()
      scala> pairs.sampleByKey(false, Map("a" -> 1.0, "b" -> 0.0), 7).collect()
      // Array((a,1), (a,3))
    sampleByKeyExact: Keeps the given fraction of each key's pairs, rounded up, and runs a job at once to count them.
      ts> pairs.sampleByKeyExact(false, { a: 0.5, b: 1.0 }, 7).count()
      scala> pairs.sampleByKeyExact(false, Map("a" -> 0.5, "b" -> 1.0), 7).count()
      // 2`,
  wide: `
    repartition: Deals the records out evenly to a new number of partitions.
      > nums.repartition(3).glom().count()
      // 3
    groupBy: Gathers the records for which the function gives the same key.
      ts> nums.groupBy(n => n % 2).collect()
      scala> nums.groupBy(_ % 2).collect()
      // Array((0,CompactBuffer(2, 4)), (1,CompactBuffer(1, 3)))
    intersection: Gives the records that both RDDs have, each once.
      > nums.intersection(more).collect()
      // Array(4)
    subtract: Keeps the records that the other RDD lacks.
      > nums.subtract(more).collect()
      // Array(2, 1, 3)
    repartitionAndSortWithinPartitions: Moves each pair to its key's partition, and sorts each partition by key on the way.
      > pairs.repartitionAndSortWithinPartitions(new HashPartitioner(1)).collect()
      // Array((a,1), (a,3), (b,2))`,
  byKey: `
    distinct: Gives each record once.
      > words.distinct().collect()
      // Array(or, be, to)
    partitionBy: Moves each pair to its key's partition, so that later operations by key need not.
      > pairs.partitionBy(new HashPartitioner(2)).glom().collect()
      // Array(Array((b,2)), Array((a,1), (a,3)))
    reduceByKey: Merges each key's values into one, first within each partition, so that little is shuffled.
      ts> pairs.reduceByKey((a, b) => a + b).collect()
      scala> pairs.reduceByKey(_ + _).collect()
      // Array((b,2), (a,4))
    foldByKey: Is reduceByKey, starting from a zero for each key in each partition.
      ts> pairs.foldByKey(0, (a, b) => a + b).collect()
      scala> pairs.foldByKey(0)(_ + _).collect()
      // Array((b,2), (a,4))
    aggregateByKey: Merges each key's values into one of another type: by seqOp within a partition, and by combOp across them.
      ts> pairs.aggregateByKey("", (text, n) => text + n, (a, b) => a + "/" + b).collect()
      scala> pairs.aggregateByKey("")(_ + _, _ + "/" + _).collect()
      // Array((b,2), (a,1/3))
    combineByKey: Is aggregateByKey, with a function that starts from a key's first value in place of a zero.
      ts> pairs.combineByKey(n => "" + n, (text, n) => text + n, (a, b) => a + "/" + b).collect()
      scala> pairs.combineByKey(n => "" + n, (text: String, n) => text + n, (a: String, b: String) => a + "/" + b).collect()
      // Array((b,2), (a,1/3))
    combineByKeyWithClassTag: Is another name for combineByKey.
      ts> pairs.combineByKeyWithClassTag(n => n, (a, n) => a + n, (a, b) => a + b).collect()
      scala> pairs.combineByKeyWithClassTag(n => n, (a: Int, n) => a + n, (a: Int, b: Int) => a + b).collect()
      // Array((b,2), (a,4))
    groupByKey: Gathers each key's values, all of which are shuffled, so reduceByKey is cheaper where it will do.
      > pairs.groupByKey().collect()
      // Array((b,CompactBuffer(2)), (a,CompactBuffer(1, 3)))
    countApproxDistinctByKey: Estimates how many distinct values each key has, in little memory.
      > pairs.countApproxDistinctByKey(0.05).collect()
      // Array((b,1), (a,2))`,
  bySide: `
    cogroup: Gathers each key's values from each of the RDDs.
      > pairs.cogroup(names).first()
      // (b,(CompactBuffer(2),CompactBuffer(bee)))
    groupWith: Is another name for cogroup.
      > pairs.groupWith(names).first()
      // (b,(CompactBuffer(2),CompactBuffer(bee)))
    join: Pairs each value with each of the other RDD's that has the same key.
      > pairs.join(names).collect()
      // Array((b,(2,bee)))
    leftOuterJoin: Is join, and keeps the keys that the other RDD lacks.
      > pairs.leftOuterJoin(names).collect()
      // Array((b,(2,Some(bee))), (a,(1,None)), (a,(3,None)))
    rightOuterJoin: Is join, and keeps the keys that only the other RDD has.
      > pairs.rightOuterJoin(names).collect()
      // Array((b,(Some(2),bee)), (c,(None,sea)))
    fullOuterJoin: Is join, and keeps the keys that only one of the RDDs has.
      > pairs.fullOuterJoin(names).collect()
      // Array((b,(Some(2),Some(bee))), (a,(Some(1),None)), (a,(Some(3),None)), (c,(None,Some(sea))))
    subtractByKey: Keeps the pairs whose keys the other RDD lacks.
      > pairs.subtractByKey(names).collect()
      // Array((a,1), (a,3))`,
  sorting: `
    sortBy: Sorts the records by the key that the function gives for each.
      > nums.sortBy(n => -n).collect()
      // Array(4, 3, 2, 1)
    sortByKey: Sorts the pairs by key, so that each partition holds a range of keys.
      > pairs.sortByKey().collect()
      // Array((a,1), (a,3), (b,2))`,
};
