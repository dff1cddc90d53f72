package sparkshellts

import java.io.IOException

import scala.collection.mutable

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.{SparkEnv, SparkException, TaskContext, TaskKilledException}

/** What a task's Node process says of it: its result or failure, what it printed, and its accumulators. */
final case class Report(job: Int, stage: Long, partition: Int, attempt: Int, executor: String, body: Wire.Body)

final class TaskFailure(message: String, val report: Report) extends Exception(message, null, false, false)

/** Leaves a block's computation without storing anything. */
private final class NotStored extends Exception("This block is not to be stored", null, false, false)

/** One task: it tells Node to run, and then gives it whatever it asks for, from Spark's shuffles and caches. */
final class Conversation(key: Long, stage: StageCode, partition: Int, context: TaskContext) {
  private val node = NodeProcess.acquire(stage.shipment, context.getLocalProperty(Jobs.Directory), context)
  private val wire = node.wire
  private val readers = mutable.ArrayBuffer[HadoopReader]()
  private var isOver = false
  /** The lookup that Spark is answering. */
  private var lookup: Lookup = _

  private final class Lookup(val onlyPeeks: Boolean) {
    var hasMissed = false
  }

  context.addTaskCompletionListener[Unit] { _ =>
    Conversation.running.remove()
    if (isOver) node.release() else node.stop()
  }

  /** The report, and then a map task's output. */
  def run(): (Report, Iterator[Array[Byte]]) = {
    Conversation.running.set(this)
    fromNode(wire.send(
      "job" -> context.getLocalProperty(Jobs.Description),
      "code" -> stage.blobs.head.key,
      "id" -> context.taskAttemptId(),
      "stageAttempt" -> context.stageAttemptNumber(),
      "partition" -> partition,
      "attempt" -> context.attemptNumber()))
    serve()
    val report = readReport()
    fromNode(wire.header())
    (report, body() ++ { isOver = true; Iterator.empty })
  }

  /** Spark lacks the block that was looked up, so Node computes it, and may look up others on the way. */
  def computeBlock(): Iterator[Array[Byte]] = {
    if (lookup.onlyPeeks) throw new NotStored
    lookup.hasMissed = true
    wire.send("isFound" -> false)
    if (serve().get("isWhole").asBoolean) return body()
    body().foreach(_ => ())
    throw new NotStored
  }

  /** Answers requests until the task, or the block that it is computing, is finished. Its body is left to be read. */
  private def serve(): JsonNode = {
    while (true) {
      val message = fromNode(wire.header())
      message.get("type").asText match {
        case "succeeded" | "computed" => return message
        case "failed" =>
          val failure = new TaskFailure(message.get("message").asText, readReport())
          isOver = message.path("isReusable").asBoolean
          throw failure
        case request =>
          body().foreach(_ => ())
          answer(request, message)
      }
    }
    null
  }

  private def answer(request: String, message: JsonNode): Unit = {
    val input = stage.inputs.get(message.path("key").asLong)
    val index = message.path("index").asInt
    (request, input) match {
      case ("blob", _) => wire.sendWith(stage.blobs.find(_.key == message.get("key").asText).get.pieces)
      case ("shuffle", Some(shuffle: ShuffleNode)) => wire.sendWith(shuffle.iterator(Slot(index), context))
      case ("cached", Some(cache: CacheNode)) => lookUp(cache, index, message.get("onlyPeeks").asBoolean)
      case ("open", Some(source: HadoopNode)) =>
        readers += new HadoopReader(() => source.iterator(Slot(index), context))
        wire.send("reader" -> (readers.length - 1))
      case ("read", _) => readers(message.get("reader").asInt).sendBatch(wire)
      case _ => throw new SparkException(s"The stage has no input for $message")
    }
  }

  private def lookUp(cache: CacheNode, index: Int, onlyPeeks: Boolean): Unit = {
    val own = new Lookup(onlyPeeks)
    lookup = own
    try {
      val pieces = cache.iterator(Slot(index), context)
      // Node has its own copy of a block that it has computed. Reading to the end frees Spark's lock on it.
      if (own.hasMissed) pieces.foreach(_ => ()) else wire.sendWith(pieces, "isFound" -> true)
    } catch {
      case _: NotStored => if (!own.hasMissed) wire.send("isFound" -> false)
    }
  }

  private def readReport(): Report = {
    val job = context.getLocalProperty(Jobs.Id).toInt
    Report(job, key, partition, context.attemptNumber(), SparkEnv.get.executorId, body().toArray)
  }

  private def body(): Iterator[Array[Byte]] = new Iterator[Array[Byte]] {
    private val pieces = wire.body()
    def hasNext: Boolean = fromNode(pieces.hasNext)
    def next(): Array[Byte] = fromNode(pieces.next())
  }

  private def fromNode[T](exchange: => T): T =
    try exchange
    catch {
      case _: IOException if context.isInterrupted() => throw new TaskKilledException
      case _: IOException => throw new SparkException(node.describeEnd())
    }
}

object Conversation {
  val running = new ThreadLocal[Conversation]
}
