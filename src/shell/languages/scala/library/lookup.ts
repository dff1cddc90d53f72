// Makes methods of the tables' lines. A line may end in `= code`: `@module.function`, which is called with the receiver
// and the arguments, or a template in which %0 is the receiver, %1 the first argument, #A the tag of A, and NAME the
// member's name. Without that, it calls the runtime function of its own name, in the module that its table is for.
// In a result, `Self` is the receiver's kind of collection, and `CC[B]` is that kind with other elements.
// `Owner` is the receiver's own type.
import type { Tag } from "../../../../engine/index.js";
import { isTypeVariable, Signatures, type Signature } from "../../../signatures/notation.js";
import { js, placeholders, type Code } from "../backend/code.js";
import { recast, tagCode } from "../typer/coerce.js";
import type { Call, Method, Term, Type, Typed, TypeParameter } from "../typer/model.js";
import { checkingCaptures } from "../typer/serializable.js";
import {
  ANY,
  baseType,
  elementTypeOf,
  is,
  isNumber,
  plain,
  sameType,
  substitute,
  typeNamed,
  variableFor,
} from "../typer/types.js";
import { BOX_TABLES } from "./boxes.js";
import { COLLECTION_TABLES } from "./collections.js";
import { LAZY_TABLES } from "./lazy-collections.js";
import { MAP_TABLES } from "./maps.js";
import { NUMBER_TABLES } from "./numbers.js";
import { PREDEF_TABLES } from "./predef.js";
import { invokeSpark, SPARK_TABLES, sparkSignatures } from "./spark.js";
import { STRING_TABLES } from "./strings.js";

export const TABLES = {
  ...BOX_TABLES,
  ...COLLECTION_TABLES,
  ...LAZY_TABLES,
  ...MAP_TABLES,
  ...NUMBER_TABLES,
  ...PREDEF_TABLES,
  ...STRING_TABLES,
  ...SPARK_TABLES,
};
const MODULES = Object.entries(TABLES).map(([module, table]) => ({ module, signatures: new Signatures([table]) }));

const KEEPS_ITS_KIND =
  /^(Array|List|Vector|Stream|Seq|IndexedSeq|Iterable|\w*Buffer|(mutable\.)?(Queue|(Hash)?Set)|\w*Stack|LinkedHashSet)$/;

const isBitSet = (type: Type): boolean => is(type, "BitSet", "mutable.BitSet");
/** Whether the runtime can tell from its values that it has an order. */
const isPlain = (type: Type): boolean =>
  isNumber(type) || is(type, "String", "Boolean") || (is(type, "Tuple") && type.args.every(isPlain));

/** What Scala's builders make of a collection whose elements become `element`. */
function rebuilt(receiver: Type, element: Type, isSame: boolean): Type {
  if (is(receiver, "String")) return is(element, "Char") ? plain(receiver) : typeNamed("IndexedSeq", element);
  if (baseType(receiver, "Map"))
    return is(element, "Tuple") && element.args.length === 2
      ? typeNamed(receiver.name, ...element.args)
      : typeNamed("Iterable", element);
  if (is(receiver, "Enumeration.ValueSet") && isSame) return plain(receiver);
  if (isBitSet(receiver) && is(element, "Int")) return plain(receiver);
  if (baseType(receiver, "SortedSet") && isPlain(element)) {
    const general = baseType(receiver, "mutable.Set") ? "mutable.SortedSet" : "SortedSet";
    return typeNamed(isSame || is(receiver, "mutable.TreeSet") ? receiver.name : general, element);
  }
  if (KEEPS_ITS_KIND.test(receiver.name) || (isSame && baseType(receiver, "Set")))
    return typeNamed(receiver.name, element);
  return typeNamed(
    ["List", "IndexedSeq", "Set", "Seq"].find((name) => baseType(receiver, name)) ?? "Iterable",
    element,
  );
}

/** The runtime builds a result of its receiver's kind, so a receiver that is of the wrong kind is changed first. */
function builderFor({ type, code }: Typed, built: Type): Code {
  if (is(type, "String")) return is(built, "String") ? code : js("@iterable.toVector(%0)", code);
  if (isBitSet(type) && !isBitSet(built))
    return js(`@sets.${is(type, "BitSet") ? "immutableSet" : "mutableSet"}(%0, @ordering.NATURAL)`, code);
  if (baseType(type, "Map")) return baseType(built, "Map") ? code : js("@maps.entriesOf(%0)", code);
  return is(type, "Iterable", "Seq", "IndexedSeq") ? js("@sequences.asSequence(%0)", code) : code;
}

/** Finds what the variables in a receiver's pattern stand for. */
function matchReceiver(pattern: Tag, type: Type, found: Map<string, Type>): boolean {
  if (isTypeVariable(pattern)) return Boolean(found.set(pattern.name, plain(type)));
  if (pattern.name === "Any") return true;
  const base = is(type, "Nothing")
    ? typeNamed(pattern.name, ...pattern.args.map(() => type))
    : baseType(type, pattern.name);
  return (
    base !== undefined &&
    (pattern.args.length === 0 || base.args.length === pattern.args.length) &&
    pattern.args.every((part, i) => matchReceiver(part, base.args[i], found))
  );
}

type Implementation = (receiver: Code, call: Call, result: Type, tagOf: (name: string) => Code) => Code;

function methodOf(signature: Signature, receiver: Typed, owner: Type, implement: Implementation): Method | undefined {
  const variables = new Map<string, Type>();
  if (!matchReceiver(signature.receiver, owner, variables)) return undefined;
  const ofReceiver = new Map(variables);
  const typeParameters = signature.typeParameters.map((name): TypeParameter => ({ name }));
  for (const parameter of typeParameters) variables.set(parameter.name, variableFor(parameter));

  /** A type of the signature's. `built` collects the collections in it that are of the receiver's kind. */
  function typeOf(tag: Tag, known: ReadonlyMap<string, Type>, built: Type[] = []): Type {
    if (isTypeVariable(tag)) return known.get(tag.name)!;
    if (tag.name === "_") return { ...ANY, isWildcard: true };
    if (tag.name === "Owner") return plain(receiver.type);
    if (tag.name === "this.type")
      return { ...receiver.type, singleton: receiver.stableName ?? receiver.type.singleton };
    const args = tag.args.map((arg) => typeOf(arg, known, built));
    if (tag.name !== "Self" && tag.name !== "CC") return typeNamed(tag.name, ...args);
    return built[built.push(rebuilt(receiver.type, args[0] ?? elementTypeOf(receiver.type)!, tag.name === "Self")) - 1];
  }

  for (const parameter of typeParameters)
    parameter.lower = signature.lowerBounds[parameter.name] && typeOf(signature.lowerBounds[parameter.name], variables);
  const lists = signature.parameterLists.map((parameters) => ({
    isImplicit: parameters.some(({ isImplicit }) => isImplicit),
    parameters: parameters.map(({ name, type, isOptional, isRepeated, isByName }) => ({
      name,
      type: typeOf(type, variables),
      hasDefault: isOptional,
      isRepeated,
      isByName,
    })),
  }));

  function invoke(call: Call): Typed {
    const solved = new Map([...variables].map(([name, type]) => [name, substitute(type, call.solution)]));
    const built: Type[] = [];
    const type = typeOf(signature.result, solved, built);
    let code = built.length > 0 ? builderFor(receiver, built[0]) : receiver.code;
    // With `B >: A`, the receiver's own elements become Bs, which may mean boxing them.
    const raised = new Map(ofReceiver);
    for (const [name, lower] of Object.entries(signature.lowerBounds)) raised.set(lower.name, solved.get(name)!);
    const [before, after] = [ofReceiver, raised].map((known) => typeOf(signature.receiver, known));
    if (!sameType(before, after) && !before.args.every((arg) => is(arg, "Nothing"))) code = recast(code, before, after);
    const called = implement(code, call, type, (name) => tagCode(name === "Self" ? receiver.type : solved.get(name)!));
    return { type, code: is(owner, "RDD", "DStream") ? checkingCaptures(called, call.args) : called };
  }
  return {
    name: signature.name,
    typeParameters,
    lists,
    result: () => typeOf(signature.result, variables),
    invoke,
    isLibrary: true,
  };
}

function fromRuntime(
  { name, implementation = "", receiver: { name: owner } }: Signature,
  module: string,
): Implementation {
  const written = (implementation || `@${module}.NAME`).replaceAll("NAME", name);
  const isStatic = owner.endsWith(".type");
  return (receiver, { args, at }, _, tagOf) => {
    const codes = [receiver, ...args];
    const template = /^@\w+\.[a-z]\w*$/.test(written)
      ? `${written}(${isStatic ? placeholders(args.length, 1) : placeholders(codes.length)})`
      : written;
    return {
      kind: "template",
      template: template.replace(/#(\w+)/g, (_all, variable: string) => `%${codes.push(tagOf(variable)) - 1}`),
      args: codes,
      at,
    };
  };
}

export function libraryMember(receiver: Typed, ancestry: readonly Type[], name: string): Term | undefined {
  for (const owner of ancestry.filter((type) => !type.symbol && !type.parameter)) {
    const own = MODULES.flatMap(({ module, signatures }) =>
      signatures
        .lookUp(owner.name, name)
        .map((signature) => ({ signature, implement: fromRuntime(signature, module) })),
    );
    const sparks = sparkSignatures
      .lookUp(owner.name, name)
      .map((signature) => ({ signature, implement: invokeSpark(signature, owner) }));
    const overloads = (own.length > 0 ? own : sparks).flatMap(
      ({ signature, implement }) => methodOf(signature, receiver, owner, implement) ?? [],
    );
    if (overloads.length > 0) return { kind: "methods", overloads };
  }
  return undefined;
}

const namesByType = new Map<string, string[]>();

export function libraryMemberNames(typeName: string): string[] {
  if (!namesByType.has(typeName)) {
    namesByType.set(
      typeName,
      [...MODULES.map(({ signatures }) => signatures), sparkSignatures].flatMap((signatures) =>
        signatures.membersOf(typeName),
      ),
    );
  }
  return namesByType.get(typeName)!;
}

/** How the runtime and the engine call the members that a user's class may override: `name/arity`, and `.` for a property. */
const OVERRIDABLE: Readonly<Record<string, string>> = {
  Any: "toString/0 hashCode/0 equals/1",
  Partitioner: ".numPartitions/0 getPartition/1",
  AccumulatorV2: "isZero/0 copy/0 copyAndReset/0 reset/0 add/1 merge/1 .value/0",
  Ordered: "compare/1",
  Comparable: "compareTo/1",
  Ordering: "compare/2",
  Iterator: "$hasNext/0 $next/0",
  Throwable: "getMessage/0",
};

export function inheritedForm(
  ancestors: readonly Type[],
  name: string,
  arity: number,
): { name: string; isProperty: boolean } | undefined {
  const words = ["Any", ...ancestors.filter(({ symbol }) => !symbol).map((type) => type.name)].flatMap(
    (owner) => OVERRIDABLE[owner]?.split(" ") ?? [],
  );
  const word = words.find((candidate) => candidate.replace(/^[.$]/, "") === `${name}/${arity}`);
  return word === undefined ? undefined : { name: word.replace(/^\.|\/.*/g, ""), isProperty: word.startsWith(".") };
}
