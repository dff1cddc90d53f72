// Each job in both languages. Spark runs the Scala. A job's last line is its answer, on which all shells must agree.

export interface Job {
  readonly name: string;
  readonly scala: string;
  readonly ts: string;
}

/** What every job may use. */
export const PRELUDE = {
  scala: String.raw`
    case class Visit(time: Long, user: String, page: String, hour: Int, status: Int, bytes: Int, delay: Double, agent: String)
    def fields(file: String) = sc.textFile(file).map(_.split("\t"))
    def visits() = fields("visits.tsv").map(f => Visit(f(0).toLong, f(1), f(2), f(3).toInt, f(4).toInt, f(5).toInt, f(6).toDouble, f(7)))`,
  ts: String.raw`
    const fields = (file) => sc.textFile(file).map((line) => line.split("\t"))
    const visits = () => fields("visits.tsv").map((f) => ({ time: +f[0], user: f[1], page: f[2], hour: +f[3], status: +f[4], bytes: +f[5], delay: +f[6], agent: f[7] }))`,
};

export const JOBS: readonly Job[] = [
  {
    name: "non-ASCII words",
    scala: `sc.textFile("posts.txt").flatMap(_.split(" ")).map((_, 1)).reduceByKey(_ + _).filter(_._2 > 50).count()`,
    ts: `sc.textFile("posts.txt").flatMap((line) => line.split(" ")).map((word) => [word, 1]).reduceByKey((a, b) => a + b).filter(([, n]) => n > 50).count()`,
  },
  {
    name: "tuple keys",
    scala: `visits().map(v => ((v.user, v.hour), v.bytes)).reduceByKey((a, b) => math.max(a, b)).count()`,
    ts: `visits().map((v) => [[v.user, v.hour], v.bytes]).reduceByKey((a, b) => Math.max(a, b)).count()`,
  },
  {
    name: "skewed groups",
    scala: `visits().map(v => (v.user, v.time)).groupByKey().map(_._2.size).max()`,
    ts: `visits().map((v) => [v.user, v.time]).groupByKey().map(([, times]) => times.length).max()`,
  },
  {
    name: "wide records, sorted",
    scala: `visits().sortBy(_.agent).mapPartitions(part => part.take(1)).map(_.agent).min()`,
    ts: `visits().sortBy((v) => v.agent).mapPartitions((part) => part.take(1)).map((v) => v.agent).min()`,
  },
  {
    name: "join on text",
    scala: `visits().map(v => (v.user, v.status)).join(fields("users.tsv").map(f => (f(0), f(1)))).values.distinct().count()`,
    ts: `visits().map((v) => [v.user, v.status]).join(fields("users.tsv").map((f) => [f[0], f[1]])).values().distinct().count()`,
  },
  {
    name: "cached passes",
    scala: `val delays = visits().map(v => (v.hour, v.delay)).cache()
      val total = (0 until 24).map(hour => delays.filter(_._1 == hour).values.sum()).sum
      delays.unpersist(true)
      math.round(total)`,
    ts: `const delays = visits().map((v) => [v.hour, v.delay]).cache();
      let total = 0;
      for (const hour of range(24)) total += delays.filter(([h]) => h === hour).values().sum();
      delays.unpersist(true);
      Math.round(total)`,
  },
  {
    name: "tiny jobs",
    scala: `(1 to 50).map(n => sc.parallelize(0 until 200).map(_ % n).distinct().count()).sum`,
    ts: `[...range(1, 51)].map((n) => sc.parallelize(range(200)).map((i) => i % n).distinct().count()).reduce((a, b) => a + b)`,
  },
];
