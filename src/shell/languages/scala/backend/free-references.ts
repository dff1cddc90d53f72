import type { Code, Reference } from "./code.js";

/** The code directly inside some code, and the references that it binds. */
function partsOf(code: Code): readonly (Code | Reference | undefined)[] {
  switch (code.kind) {
    case "template":
      return code.args;
    case "define":
      return [code.reference, code.value];
    case "block":
      return code.statements;
    case "if":
      return [code.test, code.yes, code.no];
    case "while":
      return [code.test, code.body];
    case "match":
      return code.cases.flatMap(({ steps, body }) => [...steps.flatMap((step) => Object.values(step)), body]);
    case "try":
      return [code.body, code.error, code.handler, code.finalizer];
    case "throw":
    case "return":
      return [code.value];
    case "recursion":
      return [code.call];
    case "class":
      return code.members.map((member) => member.code);
    case "function":
      return [...code.parameters.map(({ reference }) => reference), code.body];
    default:
      return [];
  }
}

/** The references that some code uses, and does not bind itself. */
export function freeReferences(whole: Code): Reference[] {
  const [used, bound] = [new Set<Reference>(), new Set<Reference>()];
  for (const pending: ReturnType<typeof partsOf>[number][] = [whole]; pending.length > 0;) {
    const part = pending.pop();
    if (!part) continue;
    if (!("kind" in part)) bound.add(part);
    else if (part.kind === "reference") used.add(part.reference);
    else pending.push(...partsOf(part));
  }
  return [...used].filter((reference) => !bound.has(reference));
}
