"""Spark's side of formats.test.ts: it reads what is in ours/, writes theirs/, and leaves what it saw in seen.json."""
import datetime as dt
import decimal
import json
import os

import pyarrow as pa
import pyarrow.parquet as pq
from pyspark.sql import SparkSession

spark = SparkSession.builder.getOrCreate()
sc = spark.sparkContext
sc.setLogLevel("ERROR")
io = sc._jvm.org.apache.hadoop.io
Path = sc._jvm.org.apache.hadoop.fs.Path
seen = {}


def plain(value):
    """As JSON can hold it exactly. formats.test.ts does the same to our values."""
    if hasattr(value, "asDict"):
        return plain(value.asDict())
    if isinstance(value, dict):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, (bytes, bytearray)):
        return value.hex()
    if isinstance(value, dt.datetime):
        return value.strftime("%Y-%m-%d %H:%M:%S.%f")
    if isinstance(value, (dt.date, decimal.Decimal)) or (isinstance(value, int) and abs(value) >= 2**53):
        return str(value)
    return value


def printed(frame):
    """The schema, and the rows as the JVM prints them, in their partitions."""
    partitions = frame._jdf.rdd().toJavaRDD().glom().collect()
    return {"schema": frame.schema.simpleString(), "rows": [[row.toString() for row in rows] for rows in partitions]}


def read_ours():
    def parts(name):
        return [f"ours/{name}/{part}" for part in sorted(os.listdir(f"ours/{name}")) if part.startswith("part")]

    def rows(reader, name):
        return [plain(row) for part in parts(name) for row in reader(part).collect()]

    csv = spark.read.options(header=True, inferSchema=True, multiLine=True, escape='"').csv
    readers = {"csv": csv, "json": spark.read.json, "parquet": spark.read.parquet, "text": sc.textFile}
    readers["sequence"] = lambda part: sc.sequenceFile(part, minSplits=3)
    for name in os.listdir("ours"):
        seen[name] = rows(readers[name.split("-")[0]], name)
    seen["pyarrow"] = plain(pq.read_table("ours/parquet").to_pylist())


def write_tables():
    table = spark.sql("""
        select cast(id as int) id, id * 4611686018427387 big, id / 8 ratio, cast(id / 4 as float) small, id % 2 = 0 even,
          if(id % 5 = 0, null, concat('naïve, "', id % 7, '" \\\\ 北京')) text,
          cast(id / 100 - 1 as decimal(8, 2)) price, cast(concat('-12345678901234567890.', id) as decimal(30, 6)) exact,
          date_add(date'1969-12-01', cast(id as int)) day, timestamp_micros(id * 86400000001 - 5000000000000) at,
          unhex(hex(id * 257)) bytes, if(id % 3 = 0, null, slice(array(id, null, 2L), 1, cast(id % 4 as int))) list,
          if(id % 4 = 0, null, named_struct('a', id, 'b', array(named_struct('c', array(array(1), array()))))) nested,
          if(id % 6 = 0, map(), map(id % 7, array('x', null))) lookup
        from range(0, 2000, 1, 2)""")
    seen["table"] = plain(table.collect())
    for codec in ["snappy", "gzip", "zstd", "none"]:
        table.write.options(**{"compression": codec, "parquet.page.size": 2000, "parquet.block.size": 30000}).parquet(f"theirs/parquet-{codec}")
    table.write.option("parquet.writer.version", "v2").parquet("theirs/parquet-v2")
    spark.conf.set("spark.sql.parquet.writeLegacyFormat", "true")
    table.write.parquet("theirs/parquet-legacy")
    table.drop("bytes").limit(6).selectExpr("*", "if(id = 0, null, concat('a b/', id % 2)) place", "2020 + id % 2 year").write.partitionBy("year", "place").parquet("theirs/keyed")

    flat = table.selectExpr("id", "big", "ratio", "even", "concat(nvl(text, 'none'), '\\nmore') text")
    seen["flat"] = plain(flat.collect())
    flat.write.csv("theirs/csv", header=True)
    flat.write.csv("theirs/csv-gzip", header=True, sep=";", escape='"', compression="gzip")
    flat.write.json("theirs/json")
    table.select("id", "text", "ratio", "day", "at").coalesce(1).write.csv("theirs/csv-lines", header=True)
    table.coalesce(1).write.json("theirs/json-nested")
    seen["printed"] = {
        "keyed": printed(spark.read.parquet("theirs/keyed")),
        "csv": printed(spark.read.csv("theirs/csv-lines", header=True, inferSchema=True)),
        "json": printed(spark.read.json("theirs/json-nested")),
    }


def write_with_pyarrow():
    table = pa.table({
        "id": pa.array(range(300), pa.int16()),
        "big": pa.array([2**64 - 1 - n for n in range(300)], pa.uint64()),
        "kind": pa.array([None if n % 9 == 0 else "äb"[n % 2] for n in range(300)]).dictionary_encode(),
        "exact": pa.array([decimal.Decimal(n - 150) / 8 for n in range(300)], pa.decimal128(20, 3)),
        "at": pa.array([dt.datetime(1960 + n % 90, 1, 2, 3, 4, 5, n) for n in range(300)], pa.timestamp("ns")),
        "day": [dt.date(2020, 1, 1 + n % 28) for n in range(300)],
        "nested": [None if n % 7 == 0 else {"xs": [[n, None], [], None][: n % 4], "flag": n % 2 == 0} for n in range(300)],
        "nothing": [None] * 300,
    })
    seen["arrow"] = plain(table.to_pylist())
    for codec in ["snappy", "gzip", "zstd", "brotli"]:
        pq.write_table(table, f"theirs/arrow-{codec}.parquet", compression=codec, row_group_size=100)
    pq.write_table(table, "theirs/arrow-v2.parquet", data_page_version="2.0", data_page_size=200, write_batch_size=10, row_group_size=100)


def write_sequence_files():
    pairs = sc.parallelize([(f"key {n} é", n * 0.5) for n in range(30000)], 1)
    pairs.saveAsSequenceFile("theirs/sequence-none")
    prefix = "mapreduce.output.fileoutputformat.compress"
    for codec, kind in [("Default", "RECORD"), ("Default", "BLOCK"), ("BZip2", "BLOCK"), ("Snappy", "RECORD"), ("Snappy", "BLOCK")]:
        conf = {prefix: "true", f"{prefix}.codec": f"org.apache.hadoop.io.compress.{codec}Codec", f"{prefix}.type": kind}
        conf["io.seqfile.compress.blocksize"] = "100000"
        pairs.saveAsHadoopFile(f"theirs/sequence-{codec}-{kind}", "org.apache.hadoop.mapred.SequenceFileOutputFormat", conf=conf)

    mapping = io.MapWritable()
    mapping.put(io.Text("a"), io.DoubleWritable(1.5))
    samples = [
        (io.VIntWritable(-300), io.VLongWritable(-(2**62) - 1)),
        (io.LongWritable(2**62 + 1), io.FloatWritable(0.25)),
        (io.NullWritable.get(), io.BytesWritable(b"\x00\xff")),
        (io.BooleanWritable(True), mapping),
    ]
    for n, (key, value) in enumerate(samples):
        conf, path = sc._jsc.hadoopConfiguration(), Path(f"theirs/writables/{n}")
        writer = io.SequenceFile.createWriter(path.getFileSystem(conf), conf, path, key.getClass(), value.getClass())
        writer.append(key, value)
        writer.close()
    spark.range(3)._jdf.rdd().saveAsObjectFile("theirs/objects")


read_ours()
write_tables()
write_with_pyarrow()
write_sequence_files()
with open("seen.json", "w") as file:
    json.dump(seen, file)
