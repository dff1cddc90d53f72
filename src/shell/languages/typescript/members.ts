// Applies the signature tables: finds a member of a type, and works out what its type variables are in one call.
import { tags, type Tag } from "../../../engine/index.js";
import { isTypeVariable, parseType, Signatures, type Parameter, type Signature } from "../../signatures/notation.js";
import { SPARK_PARENTS, SPARK_SIGNATURES } from "../../signatures/spark.js";
import { BUILT_IN_PARENTS, BUILT_IN_SIGNATURES } from "./built-ins.js";
import * as types from "./types.js";
import { ANY, NOTHING, type Type } from "./types.js";

const signatures = new Signatures([SPARK_SIGNATURES, BUILT_IN_SIGNATURES]);
const PARENTS = Object.entries({ ...SPARK_PARENTS, ...BUILT_IN_PARENTS });
/** In TypeScript each of these is any iterable when it is given, and `Seq` is an array when it is returned. */
const ITERABLES = ["Seq", "TraversableOnce", "Iterator", "Array"];
/** A function that widens its own input, as a reducer may, has settled after this many rounds. */
const MAX_ROUNDS = 3;

/** What the type variables of one call stand for. */
class Solution {
  readonly values = new Map<string, Type>();
  /** Variables that the user has given in angle brackets. */
  readonly declared = new Map<string, Type>();

  bind(pattern: Tag, type: Type, join: (known: Type, next: Type) => Type): void {
    if (isTypeVariable(pattern)) {
      const declared = this.declared.get(pattern.name);
      const next = types.asRecord(declared ? types.conform(declared, type) : type);
      this.values.set(pattern.name, join(this.values.get(pattern.name) ?? NOTHING, { ...next, singleton: undefined }));
    } else if (ITERABLES.includes(pattern.name)) {
      const elements = type.name === "Literal" && type.args.length > 0 ? type.args : [types.elementOf(type)];
      for (const element of elements) this.bind(pattern.args[0], element, elements.length > 1 ? types.join : join);
    } else if (pattern.name === "Tuple") {
      pattern.args.forEach((arg, i) => this.bind(arg, types.elementAt(type, i), join));
    } else if (pattern.name === "Record") {
      this.bind(pattern.args[1], type.fields?.length ? types.joinAll(type.args) : (type.args[1] ?? ANY), join);
    } else if (pattern.name !== "Function") {
      const match = ancestryOf(type).find(({ name }) => name === pattern.name);
      pattern.args.forEach((arg, i) => this.bind(arg, match?.args[i] ?? ANY, join));
    }
  }

  substitute(pattern: Tag, otherwise: Type = ANY): Type {
    if (!isTypeVariable(pattern)) {
      return {
        name: pattern.name === "Seq" ? "Array" : pattern.name,
        args: pattern.args.map((arg) => this.substitute(arg, otherwise)),
      };
    }
    const value = this.values.get(pattern.name);
    return (value?.name === "Nothing" ? undefined : value) ?? this.declared.get(pattern.name) ?? value ?? otherwise;
  }
}

function parentOf(type: Type): Type | undefined {
  if (type.name === "Literal" || type.name === "Tuple") return types.arrayOf(types.elementOf(type));
  const [own, parent] = PARENTS.find(([pattern]) => pattern.split("[")[0] === type.name) ?? [];
  if (!own || !parent) return type.parent;
  const solution = new Solution();
  parseType(own).args.forEach((variable, i) => solution.values.set(variable.name, type.args[i] ?? ANY));
  return solution.substitute(parseType(parent));
}

function ancestryOf(type: Type): Type[] {
  const parent = parentOf(type);
  return parent ? [type, ...ancestryOf(parent)] : [type];
}

/** The type of an RDD's records, be it of Spark's class or of the user's. */
export function recordsOf(type: Type): Type | undefined {
  return ancestryOf(type).find(({ name }) => name === "RDD")?.args[0];
}

export interface Member {
  readonly owner: Type;
  readonly overloads: readonly Signature[];
}

export function findMember(receiver: Type, name: string): Member | undefined {
  for (const owner of [
    ...ancestryOf(receiver),
    ...(receiver.name === "Global" || receiver.name === "New" ? [] : [ANY]),
  ]) {
    const overloads = signatures.lookUp(owner.name, name);
    if (overloads.length > 0) return { owner, overloads };
  }
  return undefined;
}

export const hasSignatures = (typeName: string): boolean => signatures.membersOf(typeName).length > 0;

function parametersOf({ parameterLists }: Signature): Parameter[] {
  const all = parameterLists.flat();
  const asFunction = (type: Tag): Tag =>
    type.name === "Ordering" ? tags.tagNamed("Function", type.args[0], ANY) : type;
  return [...all.filter(({ isOptional }) => !isOptional), ...all.filter(({ isOptional }) => isOptional)].map(
    (parameter) => ({
      ...parameter,
      type: asFunction(parameter.type),
    }),
  );
}

/** Overloads differ only in where they take an RDD, a function, a number or a collection. */
function fits(signature: Signature, args: readonly Type[]): boolean {
  const isRDD = (type: Type): boolean => ancestryOf(type).some(({ name }) => name === "RDD");
  return parametersOf(signature).every(({ type, isOptional, isRepeated }, i) => {
    if (i >= args.length) return isOptional || isRepeated;
    if (types.isUnknown(args[i]) || isTypeVariable(type) || type.name === "Any" || isOptional) return true;
    return (
      (type.name === "RDD") === isRDD(args[i]) &&
      (type.name !== "Duration" || args[i].name !== "Function") &&
      (type.name !== "Int" || tags.isNumeric(args[i]) || args[i].name === "Number")
    );
  });
}

export interface Call {
  readonly args: readonly Type[];
  readonly typeArguments: readonly Type[];
}

/** The type of a property, or of a call. */
export function resolveMember(receiver: Type, { owner, overloads }: Member, { args, typeArguments }: Call): Type {
  const signature = overloads.find((candidate) => fits(candidate, args)) ?? overloads[0];
  const solution = new Solution();
  signature.typeParameters.forEach((name, i) => typeArguments[i] && solution.declared.set(name, typeArguments[i]));
  signature.receiver.args.forEach((pattern, i) => solution.bind(pattern, owner.args[i] ?? ANY, types.join));

  const parameters = parametersOf(signature);
  const given = args.flatMap((arg, i) => {
    const parameter = parameters[i] ?? parameters.find(({ isRepeated }) => isRepeated);
    return parameter ? [{ pattern: parameter.type, arg }] : [];
  });
  const functions = given.filter(({ pattern }) => pattern.name === "Function");
  for (const { pattern, arg } of given) {
    // A broadcast value is no record, and a fallback must not hide what is known.
    if (signature.name === "broadcast") solution.bind(pattern, types.settled(arg), types.join);
    else
      solution.bind(
        pattern,
        arg,
        signature.name === "getOrElse" || signature.name === "lookup" ? types.joinKnown : types.join,
      );
  }

  // The engine awaits async functions, and so does `then`.
  const awaits = ["RDD", "DStream", "SparkContext", "Promise"].includes(owner.name);
  // A state is given to the function that makes it, and at first there is none.
  const unsolved = signature.name === "updateStateByKey" ? NOTHING : ANY;
  const inputs = (): string =>
    JSON.stringify(
      functions.map(({ pattern }) => pattern.args.slice(0, -1).map((arg) => types.toTag(solution.substitute(arg)))),
    );
  for (let round = 0, before = ""; round < MAX_ROUNDS && before !== (before = inputs()); round++) {
    for (const { pattern, arg } of functions) {
      const result = callType(
        arg,
        pattern.args.slice(0, -1).map((parameter) => solution.substitute(parameter, unsolved)),
      );
      solution.bind(pattern.args.at(-1)!, awaits ? types.awaited(result) : result, types.joinKnown);
    }
  }
  if (signature.result.name === "this.type")
    return owner.name === "RDD" ? receiver : { ...owner, singleton: undefined };
  const isEmptyByNature = ["emptyRDD", "Map", "ValueMap", "Set", "Array"].includes(signature.name);
  return solution.substitute(signature.result, isEmptyByNature ? NOTHING : ANY);
}

export function callType(callee: Type, args: readonly Type[], receiver?: Type): Type {
  if (callee.call) return callee.call(args, receiver);
  return callee.name === "Function" ? (callee.args.at(-1) ?? ANY) : ANY;
}

export function returnsItsReceiver({ owner, overloads }: Member): boolean {
  return owner.name === "RDD" && overloads[0].result.name === "this.type";
}

/** The type of `receiver.name`. A method that is not called is a function that can be. */
export function memberType(receiver: Type, name: string): Type {
  const own = tags.fieldTagOf(receiver, name) ?? receiver.members?.(name, receiver);
  if (own) return own;
  if (receiver.name === "Record") return receiver.args[1] ?? ANY;
  const member = findMember(receiver, name);
  if (!member) return ANY;
  const call = (args: readonly Type[]): Type => resolveMember(receiver, member, { args, typeArguments: [] });
  return member.overloads[0].isProperty ? call([]) : { name: "Function", args: [], call };
}
