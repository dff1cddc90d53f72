import type { ManualTable } from "./notation.js";

export const STORAGE_AND_LINEAGE: ManualTable = {
  other: `
    cache: Keeps each partition in memory once a job has computed it.
      ts> nums.cache().getStorageLevel()
      scala> nums.cache().getStorageLevel
      // StorageLevel(memory, deserialized, 1 replicas)
    persist: Is cache, at a level that may use the disk too.
      ts> nums.persist(StorageLevel.DISK_ONLY).getStorageLevel()
      scala> nums.persist(StorageLevel.DISK_ONLY).getStorageLevel
      // StorageLevel(disk, 1 replicas)
    unpersist: Drops the stored partitions, and stores no more.
      ts> nums.cache().unpersist().getStorageLevel()
      scala> nums.cache().unpersist().getStorageLevel
      // StorageLevel(1 replicas)
    getStorageLevel: Says where the partitions are kept, if anywhere.
      ts> nums.getStorageLevel().useMemory
      scala> nums.getStorageLevel.useMemory
      // false
    checkpoint: Asks that the RDD's first job also save it in the checkpoint folder, and cut its lineage.
      > sc.setCheckpointDir("checkpoints")
      > nums.checkpoint()
      > nums.count()
      ts> nums.isCheckpointed()
      scala> nums.isCheckpointed
      // true
    localCheckpoint: Is checkpoint into the executors' own storage, which is quicker, but is lost with an executor.
      > nums.localCheckpoint().count()
      ts> nums.isCheckpointed()
      scala> nums.isCheckpointed
      // true
    isCheckpointed: Says whether a checkpoint has been made, and not only asked for.
      ts> nums.localCheckpoint().isCheckpointed()
      scala> nums.localCheckpoint().isCheckpointed
      // false
    getCheckpointFile: Gives the folder that holds the RDD's checkpoint, if it has one.
      ts> nums.getCheckpointFile()
      scala> nums.getCheckpointFile
      // None
    cleanShuffleDependencies: Frees the shuffle outputs that the RDD comes from, which a later job makes again.
      ts> const unique = words.distinct()
      scala> val unique = words.distinct()
      > unique.count()
      > unique.cleanShuffleDependencies()
      > unique.count()
      // 3
    id: Is the RDD's number in its context, which its printed form has in brackets.
      > nums.glom().id - nums.id
      // 1
    name: Is what setName gave the RDD, or null.
      > nums.setName("numbers").name
      // numbers
    setName: Names the RDD, for its printed form and its lineage.
      > nums.setName("numbers").name
      // numbers
    toString: Gives the RDD's class, its id, and where it was made.
      ts> nums.toString()
      scala> nums.toString
      // ParallelCollectionRDD[...] at parallelize at ...
    toDebugString: Describes the lineage, with a step to the right at each shuffle.
      ts> pairs.groupByKey().toDebugString()
      scala> pairs.groupByKey().toDebugString
      // (2) ShuffledRDD[...] ... +-(2) ParallelCollectionRDD[...] ...
    getNumPartitions: Gives the number of partitions, and so of a stage's tasks.
      ts> nums.getNumPartitions()
      scala> nums.getNumPartitions
      // 2
    partitions: Describes the partitions, without their records.
      > nums.partitions.map(partition => partition.index)
      // Array(0, 1)
    partitioner: Is the rule by which the keys were placed, if there is one.
      > pairs.groupByKey(3).partitioner.get.numPartitions
      // 3
    dependencies: Lists the RDD's links to its parents.
      > nums.union(more).dependencies.length
      // 2
    preferredLocations: Lists the hosts on which a partition is best computed.
      ts> nums.preferredLocations(nums.partitions[0]).length
      scala> nums.preferredLocations(nums.partitions(0)).length
      // 0
    context: Is the SparkContext that made the RDD.
      > nums.context == sc
      // true
    sparkContext: Is another name for context.
      > nums.sparkContext == sc
      // true
    firstParent: Gives the RDD of the first dependency, for a subclass's compute.
      ts> nums.glom().firstParent() === nums
      // true
    parent: Gives the RDD of one dependency, for a subclass's compute.
      ts> nums.union(more).parent(1) === more
      // true
    compute: Makes one partition's records in a task, and is what a subclass defines.
      ts> class Pair extends RDD<Int> { getPartitions() { return [{ index: 0 }] } compute() { return [7, 8] } }
      ts> new Pair(sc, []).collect()
      // Array(7, 8)
    iterator: Gives one partition's records in a task: from the cache or a checkpoint, or else by compute.
      ts> class Same extends RDD<Int> { getPartitions() { return this.firstParent().partitions } compute(split, task) { return this.firstParent().iterator(split, task) } }
      ts> new Same(nums).collect()
      // Array(1, 2, 3, 4)`,
};
