import { expect, test } from "vitest";
import { runShell } from "../../run-shell.js";

/** Runs the definitions, and then expects each input to give its type and value. */
function expectResults(definitions: string, results: Record<string, string>) {
  const { status, stdout, stderr } = runShell([], { input: [definitions, ...Object.keys(results)].join("\n") });
  expect(stderr).toMatch(/^(Switched to .*\n)+$/);
  expect(stdout.match(/(?<=^res\d+: ).*/gm)).toEqual(Object.values(results));
  expect(status).toBe(0);
}

test("TypeScript uses Scala's RDDs, tuples, functions and case classes", () => {
  const definitions = `
    val stock = sc.parallelize(Seq(("tea", 1), ("jam", 2), ("tea", 4)))
    val price = ("tea", 2.0)
    val halve = (n: Int) => n / 2
    def add(a: Int)(b: Int) = a + b
    case class Pet(name: String, age: Int)
    val pets = sc.parallelize(List(Pet("rex", 3)))
    val sizes = List(1, 2)
    const name = "tom"`;
  expectResults(definitions, {
    "stock.map(([item, n]) => [item, halve(n)]).reduceByKey(add).sortByKey().collect()":
      "Array[(String, Int)] = Array((jam,1), (tea,2))",
    "price[1]": "Double = 2.0",
    "pets.map(pet => pet.age / 2).collect()": "Array[Double] = Array(1.5)",
    'sc.parallelize([new Pet("rex", 3), new Pet(name, 1)]).subtract(pets).collect()': "Array[Pet] = Array(Pet(tom,1))",
    "[...sizes]": "Array[Int] = Array(1, 2)",
  });
});

test("Scala uses TypeScript's RDDs, tuples, functions and objects", () => {
  const definitions = `
    const stock = sc.parallelize([["tea", 1], ["jam", 2]])
    const price = ["tea", 2.0]
    const halve = (n: Int) => n / 2
    function label(text: string, mark = "!") { return text + mark }
    class Pet { constructor(public name: string, public age: Int) {} }
    const pets = sc.parallelize([new Pet("rex", 3)])
    const rows = sc.parallelize([{ size: 7 }])
    val costs = sc.parallelize(Seq(("tea", 9L)))`;
  expectResults(definitions, {
    "stock.join(costs).collect": "Array[(String, (Int, Long))] = Array((tea,(1,9)))",
    "price._2": "Double = 2.0",
    "stock.values.map(halve).collect": "Array[Double] = Array(0.5, 1.0)",
    'label("a") + label("b", "?")': "String = a!b?",
    "pets.map(pet => (pet.name, pet.age / 2)).collect": "Array[(String, Int)] = Array((rex,1))",
    "rows.map(_.size + 1).first": "Int = 8",
  });
});
