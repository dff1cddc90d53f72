import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RDD, SparkContext } from "../../../src/index.js";
import { parseType, Signatures } from "../../../src/shell/signatures/notation.js";
import { SPARK_SIGNATURES } from "../../../src/shell/signatures/spark.js";
import { ROOT } from "../../run-shell.js";
import { sharedContext } from "../harness.js";

const sc = sharedContext();
const signatures = new Signatures([SPARK_SIGNATURES]);
const read = (path: string) => readFileSync(join(ROOT, path), "utf8");
const membersOf = (type: string) => signatures.membersOf(type).filter((name) => /^\w+$/.test(name));

/** The methods of the families in rdd/api, as their source declares them. */
const operations = readdirSync(join(ROOT, "src/engine/rdd/api"))
  .flatMap((file) => read(`src/engine/rdd/api/${file}`).match(/(?<=\*\/\n {2})\w+(?=[<(])/g) ?? [])
  .filter((name) => name in RDD.prototype);

test("every operation has a signature", () => {
  expect(operations.length).toBeGreaterThan(100);
  expect(membersOf("RDD")).toEqual(expect.arrayContaining(operations));
});

test("every operation is called by a test", () => {
  const tests = readdirSync(join(ROOT, "test"), { recursive: true, encoding: "utf8" })
    .filter((file) => /^(engine|services).*\.(ts|md)$/.test(file))
    .map((file) => read(`test/${file}`))
    .join();
  expect(operations.filter((name) => !tests.includes(`.${name}(`))).toEqual([]);
});

test.each([
  ["RDD", sc.emptyRDD()],
  [SparkContext.name, sc],
])("every signature of %s is of a member that exists and is documented", (type, instance) => {
  const page = read("docs/api.md");
  expect(membersOf(type).filter((name) => !(name in instance))).toEqual([]);
  expect(membersOf(type).filter((name) => !new RegExp(`\`${name}\\b`).test(page))).toEqual([]);
});

test.each(Object.keys(SPARK_SIGNATURES))("the signatures of %s can be read", (receiver) => {
  const { name: type } = parseType(receiver);
  for (const member of signatures.membersOf(type)) expect(signatures.lookUp(type, member)[0].name).toBe(member);
});
