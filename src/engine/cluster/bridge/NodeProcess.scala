package sparkshellts

import java.io.File
import java.net.InetAddress
import java.nio.file.Files
import java.util.concurrent.{ConcurrentHashMap, ConcurrentLinkedDeque, TimeUnit}

import scala.collection.JavaConverters._

import org.apache.spark.{SparkEnv, SparkException, SparkFiles, TaskContext}

/** One Node process beside an executor. It runs one task at a time, and waits for the next when that ends well. */
final class NodeProcess private (shipment: Shipment, private val directory: File) {
  private val scratch = Files.createTempDirectory(Mirror.home, "scratch-").toFile
  private val process = {
    // The messages move to descriptors 3 and 4, where nothing that a user's code prints can land among them.
    val script = """exec "$@" 3<&0 4>&1 </dev/null 1>&2"""
    val main = Mirror.root.toString + shipment.main
    val command = List(NodeProcess.command(shipment), main, scratch.getPath, SparkEnv.get.executorId, shipment.settings)
    val builder = new ProcessBuilder((List("/bin/sh", "-c", script, "sh") ++ command).asJava)
    builder.environment.put("SPARK_SHELL_TS_MIRROR", Mirror.root.toString)
    builder.directory(directory).redirectError(ProcessBuilder.Redirect.INHERIT).start()
  }
  @volatile private var task: TaskContext = _
  val wire = new Wire(process.getInputStream, process.getOutputStream)

  /** Asked first, so that it can end the commands that its task has started. */
  def stop(): Unit = {
    process.destroy()
    if (!process.waitFor(2, TimeUnit.SECONDS)) process.destroyForcibly().waitFor()
    NodeProcess.living.remove(this)
    Mirror.remove(scratch)
  }

  def describeEnd(): String = {
    val how = if (process.waitFor(2, TimeUnit.SECONDS)) s"exited with code ${process.exitValue}" else "stopped answering"
    s"The Node process of executor ${SparkEnv.get.executorId} $how. The executor's stderr log may say why."
  }

  def release(): Unit = {
    task = null
    NodeProcess.idle.push(this)
  }
}

object NodeProcess {
  private val living = ConcurrentHashMap.newKeySet[NodeProcess]()
  private val idle = new ConcurrentLinkedDeque[NodeProcess]

  // Spark only marks a cancelled task, whose thread is blocked on a pipe.
  Wire.inBackground("cancellations") {
    while (true) {
      Thread.sleep(50)
      for (node <- living.asScala; task <- Option(node.task) if task.isInterrupted()) node.stop()
    }
  }

  def acquire(shipment: Shipment, driversDirectory: String, task: TaskContext): NodeProcess = {
    Mirror.fill(shipment.parcels)
    val directory = directoryOfTasks(new File(driversDirectory))
    var node = idle.poll()
    while (node != null && (node.directory != directory || !node.process.isAlive)) {
      node.stop()
      node = idle.poll()
    }
    if (node == null) {
      node = new NodeProcess(shipment, directory)
      living.add(node)
    }
    node.task = task
    node
  }

  def stopAll(): Unit = {
    living.asScala.foreach(_.process.destroy())
    living.asScala.foreach(_.stop())
  }

  /** Beside what --files has brought, or else where the driver is, if the worker has such a folder. */
  private def directoryOfTasks(drivers: File): File = {
    val conf = SparkEnv.get.conf
    val hasFiles = List("files", "archives", "yarn.dist.files").exists(key => conf.get(s"spark.$key", "").nonEmpty)
    if (!hasFiles && drivers.isDirectory) drivers else new File(SparkFiles.getRootDirectory())
  }

  private def command(shipment: Shipment): String = {
    val folders = sys.env.getOrElse("PATH", "").split(":").toList
    val candidates = shipment.nodes.flatMap { name =>
      if (name.contains("/")) List(new File(name)) else folders.map(new File(_, name))
    }
    candidates.find(file => file.isFile && file.canExecute).map(_.getAbsolutePath).getOrElse {
      throw new SparkException(
        s"The worker ${InetAddress.getLocalHost.getHostName} has no ${shipment.nodes.last}: " +
          "install Node 20 or later on every worker, or set spark.engine.node to its path there")
    }
  }
}
