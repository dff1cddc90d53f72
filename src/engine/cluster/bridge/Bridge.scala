package sparkshellts

import java.io.IOException
import java.net.{InetAddress, Socket}

import com.fasterxml.jackson.databind.JsonNode
import org.apache.spark.{SparkConf, SparkContext}

/** The Spark application that stands behind one context of the shell. It lives as long as its standard input is open. */
object Bridge {
  private val PatienceAtExitMs = 5000
  @volatile var wire: Wire = _

  def main(args: Array[String]): Unit = try {
    val start = new Wire(System.in, null).bare()
    Wire.inBackground("lifeline") {
      try while (System.in.read() >= 0) {} finally exit()
    }
    val socket = new Socket(InetAddress.getByName("127.0.0.1"), start.get("port").asInt)
    socket.setTcpNoDelay(true)
    socket.getOutputStream.write(start.get("token").asText.getBytes("US-ASCII"))
    wire = new Wire(socket.getInputStream, socket.getOutputStream)
    serve(start)
  } catch {
    case error: Throwable =>
      error.printStackTrace()
      try if (wire != null) wire.send("type" -> "crashed", "error" -> Wire.describe(error))
      catch { case _: IOException => }
  } finally exit()

  /** Spark's own hook stops the context, which can hang on a master that is gone. */
  def exit(): Unit = {
    Wire.inBackground("exit")(System.exit(0))
    Wire.inBackground("halt") {
      Thread.sleep(PatienceAtExitMs)
      Runtime.getRuntime.halt(1)
    }
  }

  private def serve(start: JsonNode): Unit = {
    val conf = new SparkConf().setAll(Wire.pairs(start.get("secrets")))
    val listeners = conf.getOption("spark.extraListeners").toList :+ classOf[Listener].getName
    val sc = new SparkContext(conf.set("spark.extraListeners", listeners.mkString(",")))
    sc.setLogLevel(conf.get("spark.log.level", "WARN"))
    val nodes = Wire.elements(start.get("nodes")).map(_.asText)
    val jobs = new Jobs(sc, wire, Shipment(nodes, start.get("main").asText, start.get("settings").asText, Nil))
    wire.send("type" -> "ready", "id" -> sc.applicationId, "version" -> sc.version, "uiWebUrl" -> sc.uiWebUrl.orNull)
    while (true) {
      val order = wire.header()
      val body = wire.body().toArray
      order.get("type").asText match {
        case "setLogLevel" => sc.setLogLevel(order.get("level").asText)
        case "openHadoop" => Wire.inBackground("listing")(openHadoop(sc, jobs, order))
        case _ => jobs.obey(order, body)
      }
    }
  }

  private def openHadoop(sc: SparkContext, jobs: Jobs, order: JsonNode): Unit = {
    val answer = try {
      sc.setCallSite(order.get("site").asText)
      val node = HadoopNode.open(sc, order)
      jobs.add(node)
      "hosts" -> node.hosts
    } catch {
      case error: Throwable => "error" -> Wire.describe(error).stripPrefix("java.io.IOException: ")
    }
    wire.send("type" -> "opened", "key" -> order.get("key").asLong, answer)
  }
}
