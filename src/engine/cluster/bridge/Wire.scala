package sparkshellts

import java.io._

import com.fasterxml.jackson.databind.{JsonNode, ObjectMapper}

/** Messages to and from Node, as ../wire.ts describes them. A body must be read to its end before the next header. */
final class Wire(input: InputStream, output: OutputStream) {
  private val in = new DataInputStream(new BufferedInputStream(input, Wire.BufferBytes))
  private val out = new DataOutputStream(new BufferedOutputStream(output, Wire.BufferBytes))

  def header(): JsonNode = Wire.json.readTree(piece())

  def body(): Iterator[Array[Byte]] = Iterator.continually(piece()).takeWhile(_ != null)

  /** A message that has no body. */
  def bare(): JsonNode = {
    val read = header()
    body().foreach(_ => ())
    read
  }

  def send(fields: (String, Any)*): Unit = sendWith(Iterator.empty, fields: _*)

  def sendWith(pieces: Iterator[Array[Byte]], fields: (String, Any)*): Unit = synchronized {
    write(Wire.json.writeValueAsBytes(Wire.record(fields: _*)))
    pieces.foreach(write)
    out.writeInt(Wire.End)
    out.flush()
  }

  private def piece(): Array[Byte] = {
    val length = in.readInt()
    if (length == Wire.End) return null
    val bytes = new Array[Byte](length)
    in.readFully(bytes)
    bytes
  }

  private def write(bytes: Array[Byte]): Unit = {
    out.writeInt(bytes.length)
    out.write(bytes)
  }
}

object Wire {
  type Body = Array[Array[Byte]]

  private val End = -1
  private val BufferBytes = 1 << 16
  private val json = new ObjectMapper

  def record(fields: (String, Any)*): java.util.Map[String, Any] = {
    val map = new java.util.HashMap[String, Any]
    for ((name, value) <- fields) map.put(name, value)
    map
  }

  def elements(array: JsonNode): List[JsonNode] = List.tabulate(array.size)(array.get(_))

  /** Settings travel as a list of pairs. */
  def pairs(array: JsonNode): List[(String, String)] = elements(array).map(p => (p.get(0).asText, p.get(1).asText))

  def inBackground(name: String)(work: => Unit): Unit = {
    val thread = new Thread(() => work, s"spark-shell-ts $name")
    thread.setDaemon(true)
    thread.start()
  }

  /** The first line of what the innermost cause says. */
  def describe(error: Throwable): String = {
    val root = Iterator.iterate(error)(_.getCause).takeWhile(_ != null).take(20).toList.last
    root.toString.split("\n")(0)
  }
}
