import { preview, RDD, refine, tags, type Tag } from "../../engine/index.js";
import { CommandError } from "../describe-error.js";
import { interruptibly } from "../interrupts.js";
import type { Compiled } from "../languages/language.js";
import type { Shell } from "../shell.js";

export function compileExpression(shell: Shell, source: string): Compiled & { resultType: Tag } {
  const { resultType, ...compiled } = shell.languages
    .read(source)
    .language.compile(source, shell.evaluator.bindings, {});
  if (!resultType || compiled.declarations.length > 0)
    throw new CommandError("This command takes an expression, not a definition");
  return { ...compiled, resultType };
}

/** Evaluates an expression and looks into its RDD, leaving no trace: no id is used up, and no block is stored. */
export async function inspectRDD(
  shell: Shell,
  source: string,
  look: (rdd: RDD<unknown>, recordType: Tag) => string,
): Promise<void> {
  const compiled = compileExpression(shell, source);
  const drivers = new Set([shell.evaluator.sc.driver]);
  shell.evaluator.sc.driver.beginInspection();
  try {
    const rdd = (await shell.evaluator.run(compiled, {})).$result;
    if (!(rdd instanceof RDD)) throw new CommandError(`This command takes an RDD, but got ${preview(rdd)}`);
    if (!drivers.has(rdd.context.driver)) rdd.context.driver.beginInspection();
    drivers.add(rdd.context.driver);
    const type = compiled.hasExactTypes ? compiled.resultType : refine(compiled.resultType, rdd);
    shell.print(interruptibly(() => look(rdd, type.name === "RDD" ? tags.argumentOf(type, 0) : rdd.elementTag)));
  } finally {
    for (const driver of drivers) driver.endInspection();
  }
}

/** Data must not move the cursor or change colours. */
export function escapeControls(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) =>
      ({ "\n": "\\n", "\r": "\\r", "\t": "\\t" })[control] ??
      `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}
