import type { Outcome, Shell } from "../shell.js";
import { withoutPrompts } from "../transcript/marks.js";

/** Runs an input that a person has entered, and ends its answer with an empty line. */
export async function runTyped(shell: Shell, input: string): Promise<Outcome> {
  const source = input.trimEnd();
  shell.history.add(withoutPrompts(source));
  const outcome = await shell.run(source);
  if (outcome === "quit") return outcome;
  if (outcome === "interrupted") shell.print("\nInterrupted. Your bindings and the cache are kept.");
  // A promise that the input has left rejected is reported under it.
  await new Promise(setImmediate);
  shell.print("");
  return outcome;
}
