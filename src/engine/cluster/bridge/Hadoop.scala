package sparkshellts

import java.beans.Introspector
import java.io.{ByteArrayOutputStream, DataOutputStream, IOException}
import java.lang.reflect.Modifier
import java.nio.charset.StandardCharsets.UTF_8

import scala.collection.JavaConverters._
import scala.util.control.NonFatal

import com.fasterxml.jackson.databind.JsonNode
import org.apache.hadoop.io._
import org.apache.hadoop.mapred.{FileInputFormat, JobConf}
import org.apache.hadoop.{mapred, mapreduce}
import org.apache.spark.{OneToOneDependency, Partition, SparkContext, TaskContext}
import org.apache.spark.rdd.RDD

/** The pairs of any Hadoop input format. A task may read any split, so all of them are broadcast. */
final class HadoopNode(source: RDD[(Any, Any)], key: Long)
    extends Node[(Any, Any)](source.context, key, source.getNumPartitions) {
  private val splits = context.broadcast(source.partitions)
  dependOn(List(new OneToOneDependency(source)))

  def hosts: Array[Array[String]] = source.partitions.map(source.preferredLocations(_).toArray)

  override def compute(split: Partition, context: TaskContext): Iterator[(Any, Any)] =
    source.iterator(splits.value(split.index), context)
}

object HadoopNode {
  def open(sc: SparkContext, order: JsonNode): HadoopNode = {
    val conf = new JobConf(sc.hadoopConfiguration)
    conf.setClassLoader(Thread.currentThread.getContextClassLoader)
    for ((name, value) <- Wire.pairs(order.get("conf"))) conf.set(name, value)
    if (order.has("paths")) FileInputFormat.setInputPaths(conf, order.get("paths").asText)
    val format = formatNamed(order.get("format").asText, conf)
    // Hadoop checks no declared class, and each value is encoded by the class that it has.
    val any = classOf[Any]
    val source =
      if (classOf[mapreduce.InputFormat[_, _]].isAssignableFrom(format))
        sc.newAPIHadoopRDD(conf, format.asInstanceOf[Class[mapreduce.InputFormat[Any, Any]]], any, any)
      else if (classOf[mapred.InputFormat[_, _]].isAssignableFrom(format))
        sc.hadoopRDD(conf, format.asInstanceOf[Class[mapred.InputFormat[Any, Any]]], any, any, order.get("minPartitions").asInt)
      else throw new IOException(s"${format.getName} is not an InputFormat")
    new HadoopNode(source, order.get("key").asLong)
  }

  private def formatNamed(name: String, conf: JobConf): Class[_] =
    Option(conf.getClassByNameOrNull(name)).getOrElse {
      throw new IOException(s"There is no class $name: give its name with its package, and its jar with --jars")
    }
}

/** Hadoop reuses its objects, so each pair is encoded at once, in the form that ../../io/hadoop/jvm-values.ts reads. */
final class HadoopReader(open: () => Iterator[(Any, Any)]) {
  private val BatchBytes = 256 * 1024
  private val MaxDepth = 50
  private lazy val pairs = open()
  private val batch = new ByteArrayOutputStream
  private val out = new DataOutputStream(batch)

  /** An empty batch is the end. */
  def sendBatch(wire: Wire): Unit = {
    batch.reset()
    try while (batch.size < BatchBytes && pairs.hasNext) {
      val (key, value) = pairs.next()
      write(key, 0)
      write(value, 0)
    } catch {
      case NonFatal(error) => return wire.send("error" -> Wire.describe(error))
    }
    wire.sendWith(Iterator.single(batch.toByteArray))
  }

  private def write(value: Any, depth: Int): Unit = value match {
    case _ if depth > MaxDepth => throw new IOException(s"A ${value.getClass.getName} is nested more than $MaxDepth deep")
    case null | _: NullWritable => out.writeByte('n')
    case text: Text => writeBytes('s', text.getBytes, text.getLength)
    case bytes: BytesWritable => writeBytes('b', bytes.getBytes, bytes.getLength)
    case bytes: Array[Byte] => writeBytes('b', bytes, bytes.length)
    case n: LongWritable => writeLong(n.get)
    case n: IntWritable => writeLong(n.get)
    case n: VLongWritable => writeLong(n.get)
    case n: VIntWritable => writeLong(n.get)
    case n: ShortWritable => writeLong(n.get)
    case n: ByteWritable => writeLong(n.get)
    case n: DoubleWritable => writeDouble(n.get)
    case n: FloatWritable => writeDouble(n.get)
    case flag: BooleanWritable => write(flag.get, depth)
    case array: ArrayWritable => write(array.get, depth)
    case flag: Boolean => out.writeByte(if (flag) 't' else 'f')
    case _: Long | _: Int | _: Short | _: Byte => writeLong(value.asInstanceOf[Number].longValue)
    case _: Double | _: Float => writeDouble(value.asInstanceOf[Number].doubleValue)
    case _: CharSequence | _: Char | _: Number | _: Enum[_] => writeText(value.toString)
    case array: Array[_] => writeAll('a', array.toList, depth)
    case map: java.util.Map[_, _] => writeAll('m', map.asScala.toList.flatMap(e => List[Any](e._1, e._2)), depth)
    case items: java.util.Collection[_] => writeAll('a', items.asScala.toList, depth)
    case _ =>
      val fields = HadoopReader.fields.get(value.getClass)
      if (fields.nonEmpty) writeAll('o', fields.flatMap { case (name, read) => List(name, read(value)) }, depth)
      else if (value.getClass.getMethod("toString").getDeclaringClass != classOf[Object]) writeText(value.toString)
      else throw new IOException(s"${value.getClass.getName} has no getter, public field or toString to read it by")
  }

  private def writeLong(n: Long): Unit = {
    out.writeByte('l')
    out.writeLong(n)
  }

  private def writeDouble(n: Double): Unit = {
    out.writeByte('d')
    out.writeDouble(n)
  }

  private def writeText(text: String): Unit = {
    val bytes = text.getBytes(UTF_8)
    writeBytes('s', bytes, bytes.length)
  }

  private def writeBytes(kind: Char, bytes: Array[Byte], length: Int): Unit = {
    out.writeByte(kind)
    out.writeInt(length)
    out.write(bytes, 0, length)
  }

  private def writeAll(kind: Char, values: List[Any], depth: Int): Unit = {
    out.writeByte(kind)
    out.writeInt(values.length)
    values.foreach(write(_, depth + 1))
  }
}

object HadoopReader {
  /** A class's getters and public fields. */
  private val fields = new ClassValue[List[(String, Any => Any)]] {
    override def computeValue(owner: Class[_]): List[(String, Any => Any)] = {
      if (owner.getName.startsWith("java.")) return Nil
      val getters = for {
        property <- Introspector.getBeanInfo(owner, classOf[Object]).getPropertyDescriptors.toList
        getter <- Option(property.getReadMethod)
      } yield {
        getter.setAccessible(true)
        (property.getName, (value: Any) => getter.invoke(value): Any)
      }
      val public = owner.getFields.toList.filterNot(field => Modifier.isStatic(field.getModifiers)).map { field =>
        field.setAccessible(true)
        (field.getName, (value: Any) => field.get(value): Any)
      }
      getters ++ public
    }
  }
}
