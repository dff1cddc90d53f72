import { preview, Range, RDD, refine, tags, type Tag } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import { interruptibly } from "../interrupts.js";
import type { Compiled } from "../languages/language.js";
import type { Shell } from "../shell.js";
import { escapeControls } from "./drawing/text.js";
import { grouped } from "./drawing/wording.js";

type Look = (rdd: RDD<unknown>, recordType: Tag) => string;
type ToRDD = (value: unknown, type: Tag) => [RDD<unknown>, Tag];

const MAX_LOCAL_ELEMENTS = 1_000_000;

export function compileExpression(shell: Shell, source: string): Compiled & { resultType: Tag } {
  const { resultType, ...compiled } = shell.languages
    .read(source)
    .language.compile(source, shell.evaluator.bindings, {});
  if (!resultType || compiled.declarations.length > 0)
    throw new CommandError("This command takes an expression, not a definition");
  return { ...compiled, resultType };
}

/** Splits an argument into the `--all` that may start it, and the rest. */
export function readAllOption(argument: string, usage: string): { isPatient: boolean; source: string } {
  const source = argument.replace(/^--all(\s+|$)/, "");
  if (source === "") throw new CommandError(`Usage: ${usage}`);
  return { isPatient: source !== argument, source };
}

/** Scala's types also point into its compiler, which cannot be sent to a task. */
const asPlainTag = ({ name, args, fields }: Tag): Tag => ({
  name,
  args: args.map(asPlainTag),
  ...(fields && { fields }),
});

async function inspect(shell: Shell, source: string, look: Look, toRDD: ToRDD): Promise<void> {
  const compiled = compileExpression(shell, source);
  const drivers = new Set([shell.evaluator.sc.driver]);
  shell.evaluator.sc.driver.beginInspection();
  try {
    const value = (await shell.evaluator.run(compiled, {})).$result;
    const type = compiled.hasExactTypes ? compiled.resultType : refine(compiled.resultType, value);
    const [rdd, recordType] =
      value instanceof RDD
        ? [value, type.name === "RDD" ? tags.argumentOf(type, 0) : value.elementTag]
        : interruptibly(() => toRDD(value, type));
    if (!drivers.has(rdd.context.driver)) rdd.context.driver.beginInspection();
    drivers.add(rdd.context.driver);
    shell.print(interruptibly(() => look(rdd, asPlainTag(recordType))));
  } finally {
    for (const driver of drivers) driver.endInspection();
  }
}

function refuse(wanted: string, value: unknown): never {
  throw new CommandError(`This command takes ${wanted}, but got ${escapeControls(preview(value))}`);
}

/** Evaluates an expression and looks into its RDD, leaving no trace: no id is used up, and no block is stored. */
export function inspectRDD(shell: Shell, source: string, look: Look): Promise<void> {
  return inspect(shell, source, look, (value) => refuse("an RDD", value));
}

function elementsOf(collection: Iterable<unknown>): Iterable<unknown> {
  if (Array.isArray(collection) || collection instanceof Range) return collection;
  const elements: unknown[] = [];
  for (const element of collection) {
    if (elements.push(element) > MAX_LOCAL_ELEMENTS)
      throw new CommandError(`This collection has more than ${grouped(MAX_LOCAL_ELEMENTS)} elements: take some first`);
  }
  return elements;
}

/** As `inspectRDD`, and a collection on the driver, such as an action's result, stands for an RDD of its elements. */
export function inspectRecords(shell: Shell, source: string, look: Look): Promise<void> {
  return inspect(shell, source, look, (value, { name, args }) => {
    if (typeof value !== "object" || value === null || !(Symbol.iterator in value))
      refuse("an RDD or a collection", value);
    const rdd = shell.evaluator.sc.parallelize(elementsOf(value as Iterable<unknown>) as Iterable<never>, 1);
    if (args.length === 0) return [rdd, rdd.elementTag];
    return [rdd, name.endsWith("Map") ? tags.tupleOf(...args) : tags.widenAll(args)];
  });
}
