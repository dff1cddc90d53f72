import type { Language } from "../languages/language.js";
import { Signatures, type Signature } from "../signatures/notation.js";
import { SPARK_SIGNATURES } from "../signatures/spark.js";
import { ACTIONS } from "./actions.js";
import { CONTEXT } from "./context.js";
import { entriesOf, type ManualEntry, type ManualTable } from "./notation.js";
import { STORAGE_AND_LINEAGE } from "./storage-and-lineage.js";
import { TRANSFORMATIONS } from "./transformations.js";

export type Owner = "RDD" | "SparkContext";

const TABLES: Record<Owner, ManualTable[]> = {
  RDD: [TRANSFORMATIONS, ACTIONS, STORAGE_AND_LINEAGE],
  SparkContext: [CONTEXT],
};

export const OWNERS = Object.keys(TABLES) as Owner[];

/** The RDDs that examples use. */
const SAMPLES: Record<string, Record<Language["name"], string>> = {
  nums: { ts: "[1, 2, 3, 4]", scala: "Seq(1, 2, 3, 4)" },
  more: { ts: "[4, 5]", scala: "Seq(4, 5)" },
  words: { ts: '["to", "be", "or", "to"]', scala: 'Seq("to", "be", "or", "to")' },
  pairs: { ts: '[["a", 1], ["b", 2], ["a", 3]]', scala: 'Seq(("a", 1), ("b", 2), ("a", 3))' },
  names: { ts: '[["b", "bee"], ["c", "sea"]]', scala: 'Seq(("b", "bee"), ("c", "sea"))' },
};

const signatures = new Signatures([SPARK_SIGNATURES]);

export const membersOf = (owner: Owner): string[] => signatures.membersOf(owner);

export const signaturesOf = (owner: Owner, name: string): readonly Signature[] => signatures.lookUp(owner, name);

export const entriesFor = (owner: Owner): ManualEntry[] => TABLES[owner].flatMap(entriesOf);

export const needsServer = ({ example }: ManualEntry): boolean => /[/"]server\b/.test(example.ts.join());

/** An example's lines, after those that make the RDDs that it uses. */
export function exampleOf({ example }: ManualEntry, language: Language["name"]): string[] {
  const used = Object.keys(SAMPLES).filter((name) =>
    new RegExp(`(?<![\\w"-])${name}(?![\\w"-])`).test(example[language].join("\n")),
  );
  const keyword = language === "ts" ? "const" : "val";
  return [
    ...used.map((name) => `${keyword} ${name} = sc.parallelize(${SAMPLES[name][language]}, 2)`),
    ...example[language],
  ];
}
