package sparkshellts

import java.util.concurrent.ConcurrentHashMap

import scala.collection.mutable
import scala.concurrent.ExecutionContext
import scala.util.Try

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.{FutureAction, SparkContext}
import org.apache.spark.storage.StorageLevel

/** Builds the graph that the shell describes, and runs jobs on it. */
final class Jobs(sc: SparkContext, wire: Wire, private var shipment: Shipment) {
  private val nodes = new ConcurrentHashMap[Long, Node[_]]
  private val blobs = mutable.Map[String, Blob]()
  private val running = new ConcurrentHashMap[Int, FutureAction[Unit]]
  private val reports = new Reports(Jobs.tell(wire, _))
  private val sameThread = ExecutionContext.fromExecutor(_.run())
  sc.register(reports)

  def obey(order: JsonNode, body: Wire.Body): Unit = {
    def key = order.get("key")
    order.get("type").asText match {
      case "parcel" => shipment = shipment.copy(parcels = shipment.parcels :+ Blob(sc, key.asText, body))
      case "blob" => blobs(key.asText) = Blob(sc, key.asText, body)
      case "forgetBlob" => blobs -= key.asText
      case "cache" => defineCache(order)
      case "shuffle" => defineShuffle(order, body)
      case "submit" => submit(order, body)
      case "cancel" => Option(running.get(order.get("job").asInt)).foreach(_.cancel())
      case "drop" => drop(key.asLong)
      case "release" => release(key.asLong)
      case "collectGarbage" => System.gc()
    }
  }

  def add(node: Node[_]): Unit = nodes.put(node.key, node)

  private def defineCache(order: JsonNode): Unit = {
    val node = known(order)(new CacheNode(sc, _, _)).setName(order.get("name").asText)
    val placement = order.get("placement")
    val useMemory = placement.get("useMemory").asBoolean
    val level = StorageLevel(placement.get("useDisk").asBoolean, useMemory, useMemory, placement.get("replication").asInt)
    if (node.getStorageLevel != level && node.getStorageLevel.isValid) node.unpersist(blocking = true)
    link(node, order)
    node.persist(level)
    wire.send("type" -> "defined", "key" -> node.key, "rdd" -> node.id)
  }

  private def defineShuffle(order: JsonNode, code: Wire.Body): Unit = {
    val node = known(order)((key, size) => new ShuffleNode(new MapNode(sc, key, size, reports), order.get("numReducers").asInt))
    val writer = node.asInstanceOf[ShuffleNode].writer
    writer.code = codeOf(order, code)
    link(writer.setName(order.get("name").asText), order)
    wire.send("type" -> "defined", "key" -> node.key, "rdd" -> writer.id)
  }

  private def submit(order: JsonNode, code: Wire.Body): Unit = {
    val job = order.get("job").asInt
    def finish(outcome: Try[_]): Unit =
      wire.send("type" -> "finished", "job" -> job, "error" -> outcome.failed.map(_.getMessage).getOrElse(null))

    val properties = Wire.pairs(order.get("properties")) ++ List(
      Jobs.Id -> job.toString,
      Jobs.Description -> order.get("description").asText,
      Jobs.Directory -> order.get("directory").asText)
    val started = Try {
      locateAt(order.get("site").asText)
      val node = new ResultNode(sc, order.get("key").asLong, order.get("numPartitions").asInt, codeOf(order, code))
      link(node.setName(order.get("name").asText), order)
      val partitions = Wire.elements(order.get("partitions")).map(_.asInt)
      for ((name, value) <- properties) sc.setLocalProperty(name, value)
      sc.submitJob(node, Jobs.onlyReport, partitions, (index: Int, report: Report) => Jobs.tell(wire, report, index), ())
    }
    for ((name, _) <- properties) sc.setLocalProperty(name, null)
    if (started.isFailure) finish(started)
    for (action <- started) {
      running.put(job, action)
      action.onComplete { outcome =>
        running.remove(job)
        finish(outcome)
      }(sameThread)
    }
  }

  private def known(order: JsonNode)(make: (Long, Int) => Node[_]): Node[_] = {
    val (key, size) = (order.get("key").asLong, order.get("numPartitions").asInt)
    locateAt(order.get("site").asText)
    // Files that a command has looked at are listed again for the first job.
    val fits = nodes.get(key) match {
      case null => false
      case shuffle: ShuffleNode => shuffle.writer.getNumPartitions == size
      case node => node.getNumPartitions == size
    }
    if (!fits) add(make(key, size))
    nodes.get(key)
  }

  /** What the web UI shows for the RDDs and jobs that follow. */
  private def locateAt(site: String): Unit = {
    sc.setCallSite(site)
    sc.setLocalProperty("callSite.long", site)
  }

  private def nodesIn(keys: JsonNode): List[Node[_]] = Wire.elements(keys).map(key => nodes.get(key.asLong))

  private def link(node: Node[_], order: JsonNode): Unit = {
    val preferences = Wire.elements(order.get("preferences")).map { preference =>
      val hosts = Wire.elements(preference.path("hosts")).map(_.asText)
      Preference(preference.path("input").asLong(-1), preference.path("index").asInt, hosts)
    }
    node.rewire(nodesIn(order.get("inputs")), preferences.toIndexedSeq)
  }

  private def codeOf(order: JsonNode, code: Wire.Body): StageCode = StageCode(
    shipment,
    Blob(sc, order.get("code").asText, code) :: Wire.elements(order.get("blobs")).map(key => blobs(key.asText)),
    nodesIn(order.get("reads")).map(node => (node.key, node)).toMap[Long, Node[_]])

  private def drop(key: Long): Unit = nodes.get(key) match {
    case shuffle: ShuffleNode => shuffle.discardOutputs()
    case cache: CacheNode =>
      val level = cache.getStorageLevel
      cache.unpersist(blocking = true).persist(level)
    case _ =>
  }

  private def release(key: Long): Unit = nodes.remove(key) match {
    case cache: CacheNode => cache.unpersist(blocking = false)
    case _ =>
  }
}

object Jobs {
  val Id = "spark.engine.job"
  /** It holds the keys of remote file systems. Spark's logs and UI hide a property that is so named. */
  val Description = "spark.engine.job.secret"
  val Directory = "spark.engine.directory"

  private val onlyReport = (reports: Iterator[Report]) => reports.next()

  /** `index` is a result's position among those that the job wants. */
  def tell(wire: Wire, report: Report, index: Int = -1): Unit = wire.sendWith(
    report.body.iterator,
    "type" -> "report",
    "job" -> report.job,
    "stage" -> report.stage,
    "index" -> index,
    "partition" -> report.partition,
    "attempt" -> report.attempt,
    "executor" -> report.executor)
}
