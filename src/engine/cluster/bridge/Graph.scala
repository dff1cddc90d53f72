// The Spark RDDs that stand for our lineage: one for each stage, shuffle and cache. Their records are opaque bytes.
// A stage's task asks for its inputs as it goes, so dependencies only tell Spark what to run first, and where.
package sparkshellts

import java.nio.ByteBuffer

import scala.reflect.ClassTag

import org.apache.spark._
import org.apache.spark.rdd.{RDD, ShuffledRDD}
import org.apache.spark.serializer.JavaSerializer
import org.apache.spark.util.AccumulatorV2

final case class Slot(index: Int) extends Partition

/** Where a partition is best computed: with one partition of an input, or on one of some hosts. */
final case class Preference(input: Long, index: Int, hosts: List[String])

final class Link[T](parent: Node[T], @transient preferences: IndexedSeq[Preference]) extends NarrowDependency(parent) {
  override def getParents(partition: Int): Seq[Int] =
    Option(preferences).flatMap(_.lift(partition)).filter(_.input == parent.key).map(_.index).toList
}

abstract class Node[T: ClassTag](sc: SparkContext, val key: Long, size: Int) extends RDD[T](sc, Nil) {
  @volatile private var links: List[Dependency[_]] = Nil
  @transient private var preferences = IndexedSeq.empty[Preference]

  /** A node outlives changes to the lineage behind it, as when a parent is persisted or checkpointed. */
  def rewire(inputs: List[Node[_]], preferred: IndexedSeq[Preference]): Unit = {
    preferences = preferred
    dependOn(inputs.map(input => new Link(input.asInstanceOf[Node[Any]], preferred)))
  }

  protected def dependOn(all: List[Dependency[_]]): Unit = {
    links = all
    clearDependencies()
  }

  override protected def getDependencies: Seq[Dependency[_]] = links

  override protected def getPartitions: Array[Partition] = Array.tabulate[Partition](size)(Slot(_))

  override protected def getPreferredLocations(split: Partition): Seq[String] =
    preferences.lift(split.index).toList.flatMap(_.hosts)
}

/** `blobs` starts with the stage's code. `inputs` has all that its tasks may read, also behind caches. */
final case class StageCode(shipment: Shipment, blobs: List[Blob], inputs: Map[Long, Node[_]])

final class ResultNode(sc: SparkContext, key: Long, size: Int, code: StageCode) extends Node[Report](sc, key, size) {
  override def compute(split: Partition, context: TaskContext): Iterator[Report] = {
    val (report, output) = new Conversation(key, code, split.index, context).run()
    output.foreach(_ => ())
    Iterator.single(report)
  }
}

/** Each piece of its output starts with the number of its reducer. */
final class MapNode(sc: SparkContext, key: Long, size: Int, reports: Reports)
    extends Node[(Int, Array[Byte])](sc, key, size) {
  @volatile var code: StageCode = _

  override def compute(split: Partition, context: TaskContext): Iterator[(Int, Array[Byte])] = {
    val (report, output) = new Conversation(key, code, split.index, context).run()
    reports.add(report)
    output.map(piece => (ByteBuffer.wrap(piece).getInt, piece))
  }
}

final class ByNumber(val numPartitions: Int) extends Partitioner {
  override def getPartition(key: Any): Int = key.asInstanceOf[Int]
}

final class ShuffleNode(@transient val writer: MapNode, reducers: Int)
    extends Node[Array[Byte]](writer.context, writer.key, reducers) {
  discardOutputs()

  /** Spark deletes the old shuffle's files once nothing refers to it. */
  def discardOutputs(): Unit = {
    val shuffled = new ShuffledRDD[Int, Array[Byte], Array[Byte]](writer, new ByNumber(reducers))
    dependOn(List(new OneToOneDependency(shuffled.setSerializer(new JavaSerializer(context.getConf)))))
  }

  override def compute(split: Partition, context: TaskContext): Iterator[Array[Byte]] =
    firstParent[(Int, Array[Byte])].iterator(split, context).map(_._2)
}

/** It has no code of its own: the task that finds a block missing has its Node process compute it. */
final class CacheNode(sc: SparkContext, key: Long, size: Int) extends Node[Array[Byte]](sc, key, size) {
  override def compute(split: Partition, context: TaskContext): Iterator[Array[Byte]] =
    Conversation.running.get.computeBlock()
}

/** A map task has no result, so its report comes back in an accumulator, which the driver's copy passes on. */
final class Reports(@transient private val onDriver: Report => Unit) extends AccumulatorV2[Report, Unit] {
  private var reports = List.empty[Report]

  override def isZero: Boolean = reports.isEmpty
  override def copy(): Reports = new Reports(null)
  override def reset(): Unit = reports = Nil
  override def add(report: Report): Unit = reports ::= report
  override def merge(other: AccumulatorV2[Report, Unit]): Unit = other.asInstanceOf[Reports].reports.foreach(onDriver)
  override def value: Unit = ()
}
