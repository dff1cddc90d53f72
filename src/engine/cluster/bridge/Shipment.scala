package sparkshellts

import java.io.{ByteArrayInputStream, EOFException, File, InputStream, SequenceInputStream}
import java.nio.file.{Files, LinkOption, Path, Paths}
import java.util.zip.GZIPInputStream

import scala.collection.JavaConverters._
import scala.collection.mutable

import org.apache.spark.{SparkContext, SparkEnv}
import org.apache.spark.broadcast.Broadcast

/** Bytes that tasks may ask for. Small ones ride in the task, and large ones are broadcast. */
final class Blob private (val key: String, small: Wire.Body, large: Broadcast[Wire.Body]) extends Serializable {
  def pieces: Iterator[Array[Byte]] = (if (large == null) small else large.value).iterator
}

object Blob {
  private val MaxSmallBytes = 64 * 1024

  def apply(sc: SparkContext, key: String, body: Wire.Body): Blob =
    if (body.map(_.length.toLong).sum <= MaxSmallBytes) new Blob(key, body, null)
    else new Blob(key, null, sc.broadcast(body))
}

/** All that a worker needs to start our executor. `main` is a path in the mirror, and `nodes` are commands to try. */
final case class Shipment(nodes: List[String], main: String, settings: String, parcels: List[Blob])

/** A folder of the executor's in which the driver's files lie under their own absolute paths. */
object Mirror {
  private val unpacked = mutable.Set[String]()

  /** In the folders that the cluster manager clears, which it does even after a crash. */
  lazy val home: Path = {
    val parents = List("SPARK_EXECUTOR_DIRS", "LOCAL_DIRS", "SPARK_LOCAL_DIRS").flatMap(sys.env.get) :+
      SparkEnv.get.conf.get("spark.local.dir", System.getProperty("java.io.tmpdir"))
    val folder = Files.createTempDirectory(Paths.get(parents.head.split("[,:]")(0)), "node-").toRealPath()
    sys.addShutdownHook {
      NodeProcess.stopAll()
      remove(folder.toFile)
    }
    folder
  }

  def root: Path = home.resolve("files")

  def fill(parcels: List[Blob]): Unit = synchronized {
    for (parcel <- parcels if !unpacked(parcel.key)) {
      val streams = parcel.pieces.map(new ByteArrayInputStream(_): InputStream)
      unpack(new Wire(new GZIPInputStream(new SequenceInputStream(streams.asJavaEnumeration), 1 << 16), null))
      unpacked += parcel.key
    }
  }

  def remove(file: File): Unit = {
    if (!Files.isSymbolicLink(file.toPath)) Option(file.listFiles).foreach(_.foreach(remove))
    file.delete()
  }

  private def unpack(parcel: Wire): Unit = while (true) {
    val entry = try parcel.header() catch { case _: EOFException => return }
    val content = parcel.body().toList
    val path = Paths.get(root.toString, entry.get("path").asText)
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      Files.createDirectories(path.getParent)
      if (entry.has("link")) Files.createSymbolicLink(path, Paths.get(root.toString, entry.get("link").asText))
      else {
        val out = Files.newOutputStream(path)
        try content.foreach(out.write(_)) finally out.close()
        if (entry.path("isExecutable").asBoolean) path.toFile.setExecutable(true)
      }
    }
  }
}
