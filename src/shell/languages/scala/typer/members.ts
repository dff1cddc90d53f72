// What `receiver.name` is: a member of the user's class, a built-in operator, or a method of the library.
import { js, memberOf, quoted } from "../backend/code.js";
import { libraryMember, libraryMemberNames } from "../library/lookup.js";
import { ScalaError } from "../syntax/tree.js";
import { convertImplicitly, findImplicit } from "./implicits.js";
import { notAMember } from "./messages.js";
import { valueTerm, type Member, type Method, type Term, type Type, type Typed } from "./model.js";
import { builtInMember } from "./operators.js";
import type { Scope } from "./scope.js";
import { ancestryOf, ANY, bindParameters, formatType, is, plain, sameType, substitute, typeNamed } from "./types.js";

export interface Found {
  readonly member: Member;
  readonly owner: Type;
}

const substitutionOf = (owner: Type): ReturnType<typeof bindParameters> =>
  bindParameters(owner.symbol!.typeParameters, owner.args);
const parameterTypesOf = ({ member, owner }: Found): Type[] =>
  member.parameterTypes().map((type) => substitute(type, substitutionOf(owner)));

/** Whether two members have the same parameters, so that one overrides the other. */
export function overrides(a: Found, b: Found): boolean {
  const [ours, theirs] = [parameterTypesOf(a), parameterTypesOf(b)];
  const alike = (x: Type, y: Type): boolean =>
    x.parameter && y.parameter ? true : x.name === y.name && (x.args.length > 0 || sameType(x, y));
  return ours.length === theirs.length && ours.every((type, i) => alike(type, theirs[i]));
}

/** The members of this name that the user's classes declare, nearest first. */
export function declaredMembers(ancestry: readonly Type[], name: string): Found[] {
  return ancestry.flatMap((owner) => (owner.symbol?.members.get(name) ?? []).map((member) => ({ member, owner })));
}

function usersMember(
  receiver: Typed,
  ancestry: readonly Type[],
  name: string,
  scope: Scope,
  at: number,
): Term | undefined {
  const all = declaredMembers(ancestry, name);
  if (all.length === 0) return undefined;
  const { member, owner } = all[0];
  const isInside = scope.enclosure.classes.some(
    ({ symbol }) => symbol === owner.symbol || symbol.companion === owner.symbol,
  );
  if (member.isPrivate && !isInside) {
    const term = member.bind(receiver.code, substitutionOf(owner));
    const sort = term.kind === "value" ? (term.assign ? "variable" : "value") : "method";
    throw new ScalaError(
      `${sort} ${name} in ${owner.symbol!.tree.kind} ${owner.symbol!.name} cannot be accessed in ${receiver.type.name}`,
      at,
    );
  }
  const visible =
    all.length === 1 ? all : all.filter((found, i) => !all.slice(0, i).some((nearer) => overrides(nearer, found)));
  const terms = visible.map((found) => found.member.bind(receiver.code, substitutionOf(found.owner)));
  return terms[0].kind === "methods"
    ? {
        kind: "methods",
        overloads: terms.flatMap((term): readonly Method[] => (term.kind === "methods" ? term.overloads : [])),
      }
    : terms[0];
}

/** The member, without implicit conversions. For `super`, `ancestry` leaves out the class itself. */
export function findMember(
  receiver: Typed,
  name: string,
  scope: Scope,
  at: number,
  ancestry: readonly Type[] = ancestryOf(receiver.type),
): Term | undefined {
  // An object that TypeScript made.
  const field = receiver.type.fields?.indexOf(name) ?? -1;
  if (field >= 0) {
    const code = /^[a-z_$][\w$]*$/i.test(name)
      ? memberOf(receiver.code, name)
      : js("%0[%1]", receiver.code, quoted(name));
    return valueTerm({ type: receiver.type.args[field], code });
  }
  return (
    usersMember(receiver, ancestry, name, scope, at) ??
    builtInMember(receiver, name) ??
    libraryMember(receiver, [...ancestry, ANY], name)
  );
}

export function memberNames(type: Type): string[] {
  return ancestryOf(type).flatMap((owner) =>
    owner.symbol ? [...owner.symbol.members.keys()] : libraryMemberNames(owner.name),
  );
}

export function findMemberOrExtension(receiver: Typed, name: string, scope: Scope, at: number): Term | undefined {
  const own = findMember(receiver, name, scope, at);
  const converted = own
    ? undefined
    : convertImplicitly(receiver, (type) => memberNames(type).includes(name), scope, at);
  return own ?? (converted && findMember(converted, name, scope, at));
}

/** An RDD of pairs has these only if its keys have an Ordering. */
const NEED_ORDERED_KEYS = ["sortByKey", "repartitionAndSortWithinPartitions", "filterByRange"];

export function requireMember(receiver: Typed, name: string, scope: Scope, at: number): Term {
  const [record] = receiver.type.args;
  if (NEED_ORDERED_KEYS.includes(name) && is(receiver.type, "RDD") && is(record, "Tuple") && record.args.length === 2) {
    const [key] = record.args;
    if (!findImplicit(typeNamed("Ordering", key), scope, at))
      throw new ScalaError(
        `value ${name} is not a member of ${formatType(plain(receiver.type))}\nIt needs an implicit Ordering[${formatType(key)}].`,
        at,
      );
  }
  return (
    findMemberOrExtension(receiver, name, scope, at) ?? notAMember(name, receiver.type, memberNames(receiver.type), at)
  );
}

export function implicitMembers({ type, code }: Typed): Term[] {
  return ancestryOf(type).flatMap((owner) =>
    [...(owner.symbol?.members.values() ?? [])]
      .flat()
      .filter(({ isImplicit }) => isImplicit)
      .map((member) => member.bind(code, substitutionOf(owner))),
  );
}
