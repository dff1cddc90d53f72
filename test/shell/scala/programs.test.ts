import { expect, test } from "vitest";
import { folderWith, runShell } from "../../run-shell.js";

const run = (source: string, ...args: string[]) =>
  runShell(["App.scala", ...args], { cwd: folderWith({ "App.scala": source }) });

test("main gets its arguments, and its tasks use the object's helpers and case classes", () => {
  const source = `package shop.reports

    import org.apache.spark.{SparkConf, SparkContext}

    object Totals {
      case class Sale(item: String, cents: Int)
      val tax = 2
      def parse(text: String): Sale = text.split(":") match { case Array(item, n) => Sale(item, n.toInt + tax) }

      def main(args: Array[String]): Unit = {
        val sc = new SparkContext(new SparkConf().setAppName("totals").setMaster("local[3]"))
        val sales = sc.parallelize(args).map(parse)
        println(s"\${sc.appName} \${sc.master} $sales")
        sales.map(sale => (sale, 1)).reduceByKey(_ + _).collect().sortBy(_._1.item).foreach(println)
        sc.stop()
      }
    }`;
  expect(run(source, "tea:10", "jam:5", "tea:10")).toEqual({
    status: 0,
    stdout: "totals local[3] MapPartitionsRDD[1] at map at App.scala:12\n(Sale(jam,7),1)\n(Sale(tea,12),2)\n",
    stderr: "",
  });
});

test("an App's body runs once, and getOrCreate makes a context with the program's settings", () => {
  const source = `package shop

    import org.apache.spark.sql.SparkSession

    object Scale extends App {
      val sc = SparkSession.builder.appName("scale").master("local[3]").getOrCreate().sparkContext
      val factor = args(0).toInt
      case class Size(n: Int)
      def scaled(n: Int) = Size(n * factor)
      println(sc.appName + " " + sc.master)
      println(sc.parallelize(1 to 3).map(scaled).collect().mkString(" "))
    }`;
  expect(run(source, "5")).toEqual({ status: 0, stdout: "scale local[3]\nSize(5) Size(10) Size(15)\n", stderr: "" });
});

test("a script has sc, and fails with the JVM's words", () => {
  expect(run("println(sc.parallelize(1 to 7).count / 2)\nval none = 0\nprintln(1 / none)\nprintln(2)")).toEqual({
    status: 1,
    stdout: "3\n",
    stderr: expect.stringMatching(/^java.lang.ArithmeticException: \/ by zero\n {2}at App.scala:3\n$/),
  });
});

test.each([
  ["10 / n", "ArithmeticException"],
  ["List(1)(n - 1)", "IndexOutOfBoundsException"],
  ["n match { case 1 => 1 }", "MatchError"],
  ['throw new IllegalStateException("no")', "IllegalStateException"],
])("code that is compiled out of order keeps its lines: %s", (failing, error) => {
  const source = `object Lines extends App {
      val sc = new SparkContext(new SparkConf().setAppName("lines"))
      val doubled = sc.parallelize(1 to 3)
        .map(_ * 2)
      println(doubled)
      def check(n: Int): Int = {
        println(later)
        ${failing}
      }
      def later = doubled.filter(_ > 2)
      check(0)
    }`;
  expect(run(source)).toEqual({
    status: 1,
    stdout: "MapPartitionsRDD[1] at map at App.scala:4\nMapPartitionsRDD[2] at filter at App.scala:10\n",
    stderr: expect.stringMatching(new RegExp(`${error}.*\n {2}at App.scala:8\n$`)),
  });
});

test("a program reads an object file of its own nested classes", () => {
  const source = `object Store extends App {
      sealed trait Cost
      case class Fixed(amount: Double) extends Cost
      case class Item(name: String, costs: List[Cost])
      val sc = new SparkContext(new SparkConf().setAppName("store"))
      sc.parallelize(Seq(Item("tea", List(Fixed(2))))).saveAsObjectFile("items")
      println(sc.objectFile[Item]("items").first)
    }`;
  expect(run(source)).toEqual({ status: 0, stdout: "Item(tea,List(Fixed(2.0)))\n", stderr: "" });
});

test("a file with nothing to run says so", () => {
  expect(run("object Quiet { def mian(args: Array[String]) = println(1) }")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("no object has a `main` method"),
  });
});

test("nothing runs if any of the file has a mistake", () => {
  expect(run('object Broken extends App {\n  println(1)\n  val n: Int = "one"\n}')).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^App.scala:3: error: type mismatch;\n/),
  });
});
