// Scala, phase by phase: text -> scalameta's tree -> a tree without sugar -> typed code -> JavaScript.
import type { Bindings } from "../../bindings.js";
import { CompileError, type Compiled, type Language, type Origin } from "../language.js";
import { js, refer, type Code, type Reference } from "./backend/code.js";
import { Emitter } from "./backend/emit.js";
import { declarationsOf, remember } from "./declarations.js";
import { historyOf, promptScope } from "./prompt-scope.js";
import { explainError } from "./runtime/index.js";
import { desugarStatements } from "./syntax/definitions.js";
import { Desugarer } from "./syntax/desugar.js";
import { isIncomplete, parse } from "./syntax/parse.js";
import { call, isExpression, nameAt, ScalaError, type Expression, type Statement } from "./syntax/tree.js";
import { Block } from "./typer/blocks.js";
import { typeNamed, UNKNOWN } from "./typer/types.js";

/** What starts a program: the first object that has a `main`, or that extends `App`. */
function entryPoint(statements: readonly Statement[]): Expression[] {
  for (const tree of statements) {
    if (tree.kind !== "object") continue;
    const { at, name, body, parents } = tree;
    const args: Expression = {
      at,
      kind: "typed",
      typed: { type: typeNamed("Array", typeNamed("String")), code: js("@system.programArguments()") },
    };
    if (body.some((member) => member.kind === "def" && member.name === "main"))
      return [call(at, nameAt(at, name), "main", args)];
    if (parents.some(({ type }) => type.kind === "named" && type.name === "App")) return [nameAt(at, name)];
  }
  // A script's values may do its work.
  if (statements.some(({ kind }) => kind === "val" || kind === "var")) return [];
  throw new ScalaError("there is nothing to run: no object has a `main` method or extends `App`", 0);
}

/** `a.b.c`, if the expression is no more than that. */
function pathOf(tree: Expression): string | undefined {
  if (tree.kind !== "select") return tree.kind === "name" ? tree.name : undefined;
  const owner = pathOf(tree.receiver);
  return owner && `${owner}.${tree.name}`;
}

const takesResultNumber = (last: Statement | undefined): boolean =>
  last !== undefined && isExpression(last) && !(last.kind === "assign" && pathOf(last.target));

function compileStatements(statements: readonly Statement[], source: string, bindings: Bindings): Compiled {
  const exported = new Set<Reference>();
  const last = statements.at(-1);
  // After `a.b = …` the shell reads the member back, to show it.
  const member = last?.kind === "assign" && last.target.kind === "select" && pathOf(last.target) ? [last.target] : [];
  const block = new Block([...statements, ...member], promptScope(bindings).inner({ exported }));
  const { statements: codes, result } = block.type(UNKNOWN);
  const declarations = declarationsOf(statements, block);

  const keep = (reference: Reference): Code =>
    js("%0.value = %1", refer({ name: "cell", cell: { value: reference.cell } }), refer(reference));
  const emitter = new Emitter(source, exported);
  const code = emitter.program([
    ...codes,
    js("$result = %0", result.code),
    ...[...exported].filter(({ livesInCell }) => !livesInCell).map(keep),
  ]);
  return {
    code: `let $result; ${code} return { $result };`,
    sourceLines: emitter.sourceLines,
    ...{ isAsync: false, hasExactTypes: true, uses: emitter.uses, declarations, retyped: new Map() },
    assigned: last?.kind === "assign" && last.target.kind === "name" ? last.target.name : undefined,
    assignedMember: member[0] && { name: pathOf(member[0])!, type: result.type },
    resultType: takesResultNumber(last) ? result.type : undefined,
    onSuccess: () => remember(statements, declarations, block, historyOf(bindings)),
  };
}

function compile(source: string, bindings: Bindings, { isProgram }: Origin): Compiled {
  let statements: Statement[] = [];
  try {
    const parsed = parse(source);
    statements = desugarStatements(parsed.statements, new Desugarer(parsed));
    return compileStatements(
      isProgram && !statements.some(isExpression) ? [...statements, ...entryPoint(statements)] : statements,
      source,
      bindings,
    );
  } catch (error) {
    const isTooDeep = error instanceof RangeError || /call stack/.test(String(error));
    if (!(error instanceof ScalaError) && !isTooDeep) throw error;
    const { message, at } =
      error instanceof ScalaError
        ? error
        : { message: "the input is nested too deeply, or chains too many calls", at: 0 };
    const before = source.slice(0, Math.max(0, at)).split("\n");
    throw new CompileError(message, before.length, before.at(-1)!.length, takesResultNumber(statements.at(-1)));
  }
}

export const scala: Language = {
  name: "scala",
  prompt: "scala> ",
  continuationPrompt: "     | ",
  isIncomplete,
  continuesPrevious: (line) => /^\s*(\.(?![.\d])|(else|catch|finally|extends|with|yield|match)\b)/.test(line),
  resumeChain: (name, _, line) => name + line.trimStart(),
  compile,
  explainError,
};
