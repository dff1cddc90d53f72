package sparkshellts

import java.util.Properties

import scala.collection.mutable

import org.apache.spark._
import org.apache.spark.scheduler._

/** Tells the shell what Spark's scheduler does, for its history, progress bar and views of storage. */
final class Listener extends SparkListener {
  private val wire = Bridge.wire
  private val jobs = mutable.Map[Int, Int]()

  private def jobIn(properties: Properties): Option[Int] =
    Option(properties).flatMap(all => Option(all.getProperty(Jobs.Id))).map(_.toInt)

  override def onJobStart(event: SparkListenerJobStart): Unit = jobIn(event.properties).foreach(jobs(event.jobId) = _)

  override def onJobEnd(event: SparkListenerJobEnd): Unit =
    for (job <- jobs.remove(event.jobId)) wire.send("type" -> "jobEnded", "job" -> job)

  override def onStageSubmitted(event: SparkListenerStageSubmitted): Unit = for (job <- jobIn(event.properties)) {
    val stage = event.stageInfo
    wire.send(
      "type" -> "stageStarted",
      "job" -> job,
      "stage" -> stage.stageId,
      "rdd" -> stage.rddInfos.head.id,
      "numTasks" -> stage.numTasks)
  }

  override def onStageCompleted(event: SparkListenerStageCompleted): Unit =
    wire.send("type" -> "stageEnded", "stage" -> event.stageInfo.stageId, "isWhole" -> event.stageInfo.failureReason.isEmpty)

  override def onTaskStart(event: SparkListenerTaskStart): Unit =
    wire.send("type" -> "taskStarted", "task" -> event.taskInfo.taskId, "stage" -> event.stageId, "executor" -> event.taskInfo.executorId)

  override def onTaskEnd(event: SparkListenerTaskEnd): Unit = {
    val (outcome, error) = event.reason match {
      case Success => ("succeeded", null)
      case Resubmitted => return
      case _: FetchFailed => ("fetchFailed", null)
      case _: TaskKilled => ("cancelled", null)
      case failure: ExceptionFailure =>
        failure.exception match {
          case Some(ours: TaskFailure) =>
            Jobs.tell(wire, ours.report)
            ("failed", null)
          case _ if failure.className == classOf[SparkException].getName => ("failed", failure.description)
          case _ => ("failed", s"${failure.className}: ${failure.description}")
        }
      case other: TaskFailedReason => ("failed", other.toErrorString)
    }
    val task = event.taskInfo
    wire.send(
      "type" -> "taskEnded",
      "task" -> task.taskId,
      "stage" -> event.stageId,
      "executor" -> task.executorId,
      "partition" -> task.partitionId,
      "attempt" -> task.attemptNumber,
      "milliseconds" -> (if (task.finished) task.duration else 0),
      "outcome" -> outcome,
      "error" -> error)
  }

  override def onExecutorAdded(event: SparkListenerExecutorAdded): Unit =
    wire.send("type" -> "executorAdded", "executor" -> event.executorId, "cores" -> event.executorInfo.totalCores)

  override def onExecutorRemoved(event: SparkListenerExecutorRemoved): Unit =
    wire.send("type" -> "executorLost", "executor" -> event.executorId)

  override def onBlockUpdated(event: SparkListenerBlockUpdated): Unit = {
    val update = event.blockUpdatedInfo
    for (block <- update.blockId.asRDDId) {
      wire.send(
        "type" -> "block",
        "rdd" -> block.rddId,
        "partition" -> block.splitIndex,
        "executor" -> update.blockManagerId.executorId,
        "isStored" -> update.storageLevel.isValid,
        "isInMemory" -> update.storageLevel.useMemory,
        "size" -> (if (update.storageLevel.useMemory) update.memSize else update.diskSize))
    }
  }

  override def onApplicationEnd(event: SparkListenerApplicationEnd): Unit = Bridge.exit()
}
