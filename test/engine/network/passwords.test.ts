import { expect, test } from "vitest";
import { withoutPasswords } from "../../../src/engine/network/passwords.js";
import { runShell } from "../../run-shell.js";

test.each([
  'sc.sqlQuery("postgres://ann:SECRET@db/shop", "SELECT \'a@b\'")',
  "sc.sqlQuery('mysql://ann:SECRET@db:3306/shop','SELECT 1')",
  "sc.sqlQuery('mysql://:SECRET@db/shop')",
  '"jdbc:mysql://db/shop?user=ann&password=SECRET&useSSL=true"',
  'sc.cassandraTable("a", "b", { user: "ann", password: "SECRET" })',
  'sc.cassandraTable("a", "b", password = "SECRET")',
  'sc.hadoopConfiguration.set("fs.s3a.secret.key", "SECRET")',
])("the password goes from %s", (text) => {
  for (const password of ["hunter2", "p@ss/w,rd:1", "12345", "$ecret"])
    expect(withoutPasswords(text.replace("SECRET", () => password))).toBe(text.replace("SECRET", "***"));
});

test.each([
  '"hdfs://namenode:8020/users/ann@example"',
  '"postgres://ann@db:5432/shop"',
  "`postgres://ann:${password}@db/shop`",
  's"jdbc:mysql://db/shop?password=${secret}"',
  '"postgres://ann:" + password + "@db/shop"',
  "{ password: process.env.PASSWORD }",
  'rdd.map(row => [row.password, "x"])',
  'const columns = ["password", "name"]',
])("%s has none", (text) => {
  expect(withoutPasswords(text)).toBe(text);
});

test("no name, error or history has a password", () => {
  const inputs = [
    'sc.textFile("s3n://key:hunter2@bucket/a")',
    "res0.count()",
    'sc.sqlQuery("postgres://ann:hunter2@127.0.0.1:1/shop" "SELECT 1")',
    'sc.parallelize(3, "postgres://ann:hunter2@127.0.0.1:1/shop")',
    ":history",
  ];
  const { stdout, stderr } = runShell(["--keep-going"], { input: inputs.join("\n") });
  expect(stdout).toContain("res0: RDD[String] = s3n://key:***@bucket/a MapPartitionsRDD[1]");
  expect(stdout).toContain('3  sc.sqlQuery("postgres://ann:***@127.0.0.1:1/shop"');
  expect(stdout + stderr).not.toContain("hunter2");
});
