// Calls: choosing among overloads, matching arguments to parameters, and inferring type arguments.
import { arrayOfCode, js, lambda, UNDEFINED, type Code } from "../backend/code.js";
import { HIDDEN, nameAt, ScalaError, type Argument, type Expression } from "../syntax/tree.js";
import { coerce } from "./coerce.js";
import { typeExpression } from "./expressions.js";
import { requireImplicit } from "./implicits.js";
import { findMember } from "./members.js";
import {
  valueTerm,
  type Method,
  type MethodList,
  type MethodParameter,
  type Term,
  type Type,
  type Typed,
} from "./model.js";
import type { Scope } from "./scope.js";
import { Solver } from "./solver.js";
import { conforms, formatType, is, isFunction, isKnown, sameType, substitute, typeNamed, UNKNOWN } from "./types.js";

/** What follows a name: its type arguments, and its argument lists. */
export interface Application {
  readonly at: number;
  readonly types: readonly Type[];
  readonly lists: readonly (readonly Argument[])[];
  /** True for `f _`. */
  readonly wantsFunction?: boolean;
}

/** Each parameter's arguments: none for a default, and any number for a repeated one. */
type Assignment = readonly (readonly Argument[])[];

const isOptional = ({ hasDefault, isRepeated }: MethodParameter): boolean => Boolean(hasDefault || isRepeated);
const needsParameterTypes = (tree: Expression): boolean =>
  tree.kind === "cases" || (tree.kind === "lambda" && tree.parameters.some(({ type }) => !type));

export function describeLists(lists: readonly MethodList[]): string {
  const describe = ({ name, type, isByName, isRepeated }: MethodParameter): string =>
    `${name}: ${isByName ? "=> " : ""}${formatType(type)}${isRepeated ? "*" : ""}`;
  return lists
    .map(
      ({ parameters, isImplicit }) =>
        `(${parameters.map((parameter) => (isImplicit ? "implicit " : "") + describe(parameter)).join(", ")})`,
    )
    .join("");
}

function assign(
  method: Method,
  { parameters }: MethodList,
  args: readonly Argument[],
  at: number,
  mayTuple: boolean,
): Assignment {
  const assignment = parameters.map((): Argument[] => []);
  const fail = (problem: string, detail: string = ""): never => {
    throw new ScalaError(
      `${problem} for ${method.name.startsWith("constructor ") ? "" : "method "}${method.name}: ${describeLists(method.lists)}${formatType(method.result())}${method.home ? ` in ${method.home}` : ""}${detail}`,
      at,
    );
  };
  const required = parameters.filter((parameter) => !isOptional(parameter));
  const tuple = typeNamed("Tuple", ...args.map(() => UNKNOWN));
  const takesTuple = required.length === 1 && (required[0].type.parameter || conforms(tuple, required[0].type));
  if (mayTuple && args.length > parameters.length && takesTuple && !parameters.at(-1)!.isRepeated) {
    return assign(
      method,
      { parameters, isImplicit: false },
      [{ value: { at, kind: "tuple", parts: args.map(({ value }) => value) } }],
      at,
      false,
    );
  }
  args.forEach((arg, position) => {
    const named = parameters.findIndex(
      ({ name, type }) => name === arg.name || (is(type, "Placing") && arg.name === "numPartitions"),
    );
    const index =
      named >= 0 ? named : parameters.at(-1)?.isRepeated ? Math.min(position, parameters.length - 1) : position;
    if (index >= parameters.length) fail(`too many arguments (${args.length})`);
    if (arg.isSpread && !parameters[index].isRepeated)
      throw new ScalaError("no `: _*' annotation allowed here", arg.value.at);
    // A name that is no parameter's makes the argument an assignment, as in `foreach(x = _)`.
    assignment[index].push(
      arg.name && named < 0
        ? { value: { at: arg.value.at, kind: "assign", target: nameAt(arg.value.at, arg.name), value: arg.value } }
        : arg,
    );
  });
  const missing = parameters.filter((parameter, i) => assignment[i].length === 0 && !isOptional(parameter));
  if (missing.length > 0)
    fail(
      "not enough arguments",
      `.\nUnspecified value parameter${missing.length > 1 ? "s" : ""} ${missing.map(({ name }) => name).join(", ")}.`,
    );
  return assignment;
}

interface Outcome {
  readonly typed: Typed;
  /** How far the arguments' types are from the parameters'. The nearest overload wins. */
  readonly distance: number;
}

function applyMethod(
  method: Method,
  { at, types, lists }: Application,
  expected: Type,
  scope: Scope,
  mayTuple: boolean,
): Outcome {
  if (types.length > 0 && types.length !== method.typeParameters.length)
    throw new ScalaError(`wrong number of type parameters for method ${method.name}`, at);
  const isExtraParentheses = method.isLibrary && lists[0]?.length === 0 && (method.lists[0]?.isImplicit ?? true);
  const given = isExtraParentheses ? lists.slice(1) : lists;
  const solver = new Solver(method.typeParameters, types);
  if (given.length <= method.lists.length && method.typeParameters.length > 0) solver.expect(method.result(), expected);

  const typedArguments = new Map<Argument, Typed>();
  const wantedFor = (arg: Argument, { type }: MethodParameter): Type => (arg.isSpread ? typeNamed("Seq", type) : type);
  const assignments = method.lists.map((list, i) => {
    if (list.isImplicit && !given[i]) return undefined;
    if (!given[i] && !list.parameters.every(({ hasDefault }) => hasDefault)) {
      throw new ScalaError(
        `missing argument list for method ${method.name}\nYou can make it a function by writing \`${method.name} _\`.`,
        at,
      );
    }
    const assignment = assign(method, list, given[i] ?? [], at, mayTuple);
    const pairs = assignment.flatMap((args, index) =>
      args.map((arg) => ({ arg, wanted: wantedFor(arg, list.parameters[index]) })),
    );
    // Lambdas come last, since their parameters' types may depend on the other arguments.
    const isLate = ({ arg }: (typeof pairs)[number]): number => Number(needsParameterTypes(arg.value));
    for (const { arg, wanted } of pairs.sort((a, b) => isLate(a) - isLate(b))) {
      typedArguments.set(arg, typeExpression(arg.value, solver.expectation(wanted), scope));
      solver.constrain(typedArguments.get(arg)!.type, wanted);
    }
    solver.settle(pairs.map(({ wanted }) => wanted));
    return assignment;
  });

  const solution = solver.solution();
  const outside = method.typeParameters.find(
    (parameter) => parameter.upper && !conforms(solution.get(parameter)!, substitute(parameter.upper, solution)),
  );
  if (outside)
    throw new ScalaError(
      `inferred type arguments [${formatType(solution.get(outside)!)}] do not conform to method ${method.name}'s type parameter bounds`,
      at,
    );
  let distance = 0;
  function codeFor(parameter: MethodParameter, args: readonly Argument[] | undefined): Code {
    if (!args) return requireImplicit(parameter.name, substitute(parameter.type, solution), scope, at);
    const codes = args.map((arg) => {
      const [typed, wanted] = [typedArguments.get(arg)!, substitute(wantedFor(arg, parameter), solution)];
      distance += sameType(typed.type, wanted) ? 0 : is(wanted, "Any") ? 3 : conforms(typed.type, wanted) ? 1 : 2;
      return coerce(typed, wanted, scope, arg.value.at).code;
    });
    if (parameter.isRepeated)
      return args[0]?.isSpread ? js("@collection.elementsOf(%0)", codes[0]) : arrayOfCode(codes);
    return codes.length === 0 ? UNDEFINED : parameter.isByName ? lambda([], codes[0]) : codes[0];
  }
  const args = method.lists.flatMap(({ parameters }, i) =>
    parameters.map((parameter, index) => codeFor(parameter, assignments[i]?.[index])),
  );
  const result = method.invoke({ args, solution, scope, at }, substitute(method.result(), solution));
  const rest = given.slice(method.lists.length);
  return {
    distance,
    typed: rest.length > 0 ? applyTerm(valueTerm(result), { at, types: [], lists: rest }, expected, scope) : result,
  };
}

function fitsShape(method: Method, { at, lists, types }: Application): boolean {
  const [first] = method.lists;
  if (types.length > 0 && types.length !== method.typeParameters.length) return false;
  if (!first || !lists[0] || (first.isImplicit && lists[0].length === 0))
    return !lists[0]?.length && (!first || first.isImplicit || first.parameters.every(({ hasDefault }) => hasDefault));
  try {
    return Boolean(assign(method, first, lists[0], at, false));
  } catch {
    return false;
  }
}

function applyOverloads(overloads: readonly Method[], application: Application, expected: Type, scope: Scope): Typed {
  const fitting = overloads.length > 1 ? overloads.filter((method) => fitsShape(method, application)) : overloads;
  if (fitting.length <= 1) {
    const closest = fitting[0] ?? overloads.find(({ lists }) => lists[0]?.parameters.length === 1) ?? overloads[0];
    return applyMethod(closest, application, expected, scope, true).typed;
  }
  // Arguments are typed once, not once for each overload, or nested calls would take exponential time.
  const takesFunction = fitting.some(({ lists }) => lists[0]?.parameters.some(({ type }) => isFunction(type)));
  const pretyped = (arg: Argument): Argument =>
    needsParameterTypes(arg.value) || takesFunction
      ? arg
      : { ...arg, value: { at: arg.value.at, kind: "typed", typed: typeExpression(arg.value, UNKNOWN, scope) } };
  const lists = application.lists.map((args, i) => (i === 0 ? args.map(pretyped) : args));
  let best: Outcome | undefined;
  const errors: ScalaError[] = [];
  for (const method of fitting) {
    try {
      const outcome = applyMethod(method, { ...application, lists }, expected, scope, false);
      if (!best || outcome.distance < best.distance) best = outcome;
      // The library lists the overload to prefer first.
      if (best.distance === 0 || method.isLibrary) break;
    } catch (error) {
      if (!(error instanceof ScalaError)) throw error;
      errors.push(error);
    }
  }
  if (best) return best.typed;
  throw errors.find(({ message }) => !/^(type mismatch|missing parameter)/.test(message)) ?? errors[0];
}

let etaCount = 0;

/** A method as a function: `f` becomes `(a, b) => f(a, b)`. */
function expandToFunction(
  overloads: readonly Method[],
  application: Application,
  expected: Type,
  scope: Scope,
): Typed | undefined {
  const { at, lists, wantsFunction } = application;
  const arity = isFunction(expected) ? expected.args.length - 1 : undefined;
  const candidates = overloads.filter((method) => method.lists[lists.length] && !method.lists[lists.length].isImplicit);
  const takes = ({ lists: declared }: Method): boolean => {
    const { parameters } = declared[lists.length];
    return (
      parameters.length === arity ||
      (arity! > 0 && Boolean(parameters.at(-1)?.isRepeated)) ||
      (arity! > 0 && parameters.slice(arity).every(isOptional) && parameters.length > arity!)
    );
  };
  const method = arity === undefined ? (wantsFunction ? candidates.at(-1) : undefined) : candidates.find(takes);
  if (!method) return undefined;
  const declared = method.lists[lists.length].parameters;
  const inputs = Array.from({ length: arity ?? declared.length }, (_, i) =>
    arity !== undefined && isKnown(expected.args[i]) ? expected.args[i] : declared[i].type,
  );
  const name = `${HIDDEN}eta${++etaCount}`;
  const inner = scope.inner();
  const rest = { ...application, lists: [...lists, inputs.map((_, i) => ({ value: nameAt(at, `${name}_${i}`) }))] };
  const references = inputs.map((type, i) => {
    const reference = { name: "x" };
    inner.declare(`${name}_${i}`, { term: () => valueTerm({ type, code: { kind: "reference", reference } }) }, at);
    return reference;
  });
  const wanted = arity === undefined ? UNKNOWN : expected.args[arity];
  const called = applyTerm({ kind: "methods", overloads }, rest, wanted, inner);
  const body = isKnown(wanted) ? coerce(called, wanted, scope, at) : called;
  return { type: typeNamed("Function", ...inputs, body.type), code: lambda(references, body.code) };
}

/** The value of a term with its arguments, if it has any. */
export function applyTerm(term: Term, application: Application, expected: Type, scope: Scope): Typed {
  const { at, types, lists } = application;
  if (term.kind === "package") throw new ScalaError(`package ${term.path} is not a value`, at);
  if (term.kind === "methods")
    return (
      expandToFunction(term.overloads, application, expected, scope) ??
      applyOverloads(term.overloads, application, expected, scope)
    );
  // A Map, a Set or a companion is a function too.
  const standsForFunction = is(expected, "Function") && !isFunction(term.type);
  if (lists.length === 0 && types.length === 0 && !standsForFunction) return term;
  const applying = findMember(term, "apply", scope, at);
  if (applying?.kind === "methods" && lists.length === 0 && types.length === 0)
    return expandToFunction(applying.overloads, application, expected, scope) ?? term;
  if (applying) return applyTerm(applying, application, expected, scope);
  if (lists.length === 0 && types.length === 0) return term;
  throw new ScalaError(
    `${formatType(term.type)} does not take ${lists.length > 0 ? "parameters" : "type parameters"}`,
    at,
  );
}
