// The inside of a class, a trait or an object: its parents, its constructor's parameters, and its members.
import { js, mangle, memberOf, refer, type Code, type Reference } from "../backend/code.js";
import { inheritedForm } from "../library/lookup.js";
import {
  ScalaError,
  unsupported,
  type ClassDefinition,
  type MethodDefinition,
  type Parameter,
  type ValueDefinition,
} from "../syntax/tree.js";
import { aliasEntry } from "./blocks.js";
import { declareCaseMembers } from "./case-classes.js";
import { declareClasses } from "./classes.js";
import { declareConstructors, type Constructors } from "./constructors.js";
import { declaredMembers, findMember, overrides } from "./members.js";
import { declareMethod, declareValue, type TypedMethod } from "./methods.js";
import { once, type ClassSymbol, type Member, type Type, type Typed } from "./model.js";
import { declareTypeParameters, importSource, membersAsSource, resolveType } from "./names.js";
import type { Scope } from "./scope.js";
import { noteReference } from "./serializable.js";
import { ancestryOf, ownTypeOf, substitute, typeNamed } from "./types.js";

export interface Template {
  readonly symbol: ClassSymbol;
  /** For an object: the function that gives its instance. */
  readonly accessor: Reference | undefined;
  /** `this` in a variable, which a closure can take to an executor. */
  readonly self: Reference;
  /** Has the type parameters. The constructor's parameters are in a scope inside it, and so are the members. */
  readonly header: Scope;
  readonly body: Scope;
  readonly constructors: () => Constructors;
  readonly values: Map<ValueDefinition, { member: Member; code(): Code }>;
  readonly methods: Map<MethodDefinition, { member: Member; typed: TypedMethod }>;
  readonly nested: Template[];
  declareMembers(): void;
}

/** Names that JavaScript or the engine gives a meaning of their own. */
const TAKEN_NAMES = ["constructor", "then", "__proto__", "registration"];
/** What every class inherits, and so can name without `this`. */
const UNIVERSAL_MEMBERS = "getClass toString hashCode equals eq ne synchronized isInstanceOf asInstanceOf".split(" ");
const ERROR_FIELDS = ["name", "message", "stack", "cause"];

/** A class's own tag for one of its type parameters, or for one of a parent's. */
export const tagField = (symbol: ClassSymbol, parameter: string): string => `$${mangle(symbol.name)}$${parameter}`;

class MemberDeclarer {
  private readonly ancestors = once(() => ancestryOf(this.ownType).slice(1));
  private readonly ownType: Type;

  constructor(private readonly template: Template) {
    this.ownType = ownTypeOf(template.symbol);
  }

  private add(name: string, member: Member): Member {
    const { members } = this.template.symbol;
    members.set(name, [...(members.get(name) ?? []), member]);
    return member;
  }

  private overridden(name: string, member: Member): ReturnType<typeof declaredMembers>[number] | undefined {
    return declaredMembers(this.ancestors(), name).find((found) => overrides({ member, owner: this.ownType }, found));
  }

  private formOf(name: string, member: Member, isProperty: boolean): ReturnType<Member["form"]> {
    const inherited =
      this.overridden(name, member)?.member.form() ??
      inheritedForm(this.ancestors(), name, member.parameterTypes().length);
    if (inherited) return inherited;
    // Overloads, here or in a parent, are told apart by a number.
    const earlier =
      declaredMembers(this.ancestors(), name).length + this.template.symbol.members.get(name)!.indexOf(member);
    const isTaken =
      TAKEN_NAMES.includes(name) ||
      ["toString", "equals", "hashCode"].includes(name) ||
      (ERROR_FIELDS.includes(name) && this.ancestors().some((type) => type.name === "Throwable"));
    return { name: mangle(name) + (earlier > 0 || isTaken ? `$${earlier}` : ""), isProperty };
  }

  /** An override without a declared type has the type of what it overrides, so that a call through the parent fits. */
  private inheritedType(name: string, member: Member, at: number): Type | undefined {
    if (!this.overridden(name, member) && !inheritedForm(this.ancestors(), name, member.parameterTypes().length))
      return undefined;
    const term = findMember(
      { type: typeNamed("super"), code: js("null") },
      name,
      this.template.body,
      at,
      this.ancestors(),
    );
    const count = member.parameterTypes().length;
    const type =
      term?.kind === "value"
        ? term.type
        : term?.kind === "methods"
          ? term.overloads.find(({ lists }) => lists.flatMap((list) => list.parameters).length === count)?.result()
          : undefined;
    // A narrower class is worth keeping, and needs no conversion.
    return type?.symbol || type?.name === "AccumulatorV2" ? undefined : type;
  }

  field(
    tree: Pick<ValueDefinition, "name" | "at" | "modifiers">,
    isMutable: boolean,
    isAbstract: boolean,
    type: (member: Member) => Type,
  ): Member {
    const { name, modifiers } = tree;
    const member: Member = {
      ...{ isAbstract, isImplicit: modifiers.has("implicit"), isPrivate: modifiers.has("private") },
      form: once(() => this.formOf(name, member, true)),
      parameterTypes: () => [],
      bind(receiver, substitution) {
        const { name: field, isProperty } = member.form();
        const assign = isMutable ? (value: Code): Code => js(`%0.${field} = %1`, receiver, value) : undefined;
        return {
          kind: "value",
          type: substitute(type(member), substitution),
          code: memberOf(receiver, field, isProperty ? undefined : []),
          assign,
        };
      },
    };
    return this.add(name, member);
  }

  parameter(tree: Parameter, index: number, isPublic: boolean, isImplicit: boolean): void {
    const modifiers = new Set([...(tree.modifiers ?? []), ...(isImplicit ? ["implicit"] : [])]);
    if (!isPublic && !modifiers.has("valparam") && !modifiers.has("varparam")) modifiers.add("private");
    this.field(
      { ...tree, modifiers },
      modifiers.has("varparam"),
      false,
      () => this.template.constructors().parameters.values[index].type,
    );
  }

  value(tree: ValueDefinition): void {
    const value = declareValue(tree, this.template.body, () => this.inheritedType(tree.name, member, tree.at));
    const member: Member = this.field(tree, tree.kind === "var", !tree.value, value.type);
    this.template.values.set(tree, { member, code: value.code });
  }

  method(tree: MethodDefinition): void {
    const { name, modifiers, at } = tree;
    const { symbol, body } = this.template;
    const typed = declareMethod(tree, body, () => this.inheritedType(name, member, at));
    const cannotBeOverridden = Boolean(symbol.instance) || modifiers.has("private") || modifiers.has("final");
    const member: Member = {
      ...{ isAbstract: !tree.body, isImplicit: modifiers.has("implicit"), isPrivate: modifiers.has("private") },
      form: once(() => this.formOf(name, member, tree.lists.length === 0 && tree.typeParameters.length === 0)),
      parameterTypes: typed.parameterTypes,
      bind(receiver, substitution) {
        const invoke = (args: Code[]): Code =>
          memberOf(receiver, member.form().name, member.form().isProperty ? undefined : args);
        const method = typed.method(
          substitution,
          invoke,
          cannotBeOverridden && receiver === body.enclosure.classes[0].self.code,
        );
        return {
          kind: "methods",
          overloads: [{ ...method, isLibrary: !member.form().isProperty && tree.lists.length === 0 }],
        };
      },
    };
    this.template.methods.set(tree, { member: this.add(name, member), typed });
  }
}

export function declareTemplate(tree: ClassDefinition, outer: Scope, home: Scope): Template {
  const { name, at, kind } = tree;
  const header = outer.inner({ method: undefined });
  const [typeParameters, readBounds] = declareTypeParameters(tree.typeParameters, header);
  const accessor = kind === "object" ? home.newReference(name) : undefined;
  const cyclic = (): never => {
    throw new ScalaError(`illegal cyclic reference involving ${kind} ${name}`, at);
  };
  const parents = once(
    () => {
      readBounds();
      const written = tree.parents.map(({ type }) => resolveType(type, header));
      if (written.some((parent) => ancestryOf(parent).some((ancestor) => ancestor.symbol === symbol))) cyclic();
      return tree.modifiers.has("case") ? [...written, typeNamed("Product")] : written;
    },
    () => [],
  );
  const symbol: ClassSymbol = {
    ...{ name, tree, typeParameters, members: new Map(), types: new Map(), parents },
    owner: tree.name === "$anon" || outer === home ? undefined : outer.enclosure.classes[0].symbol,
    reference: home.newReference(accessor ? `${name}$` : name),
    instance: accessor && js("%0()", refer(accessor)),
    constructors: () => template.constructors().methods,
  };
  const self = { name: "self" };
  const thisValue: Typed = { type: ownTypeOf(symbol), code: symbol.instance ?? refer(self) };
  noteReference(thisValue.type, thisValue.code);
  const body = header.inner({ classes: [{ symbol, self: thisValue }, ...outer.enclosure.classes] });
  for (const parameter of typeParameters) parameter.tag = memberOf(thisValue.code, tagField(symbol, parameter.name));

  function declareMembers(): void {
    const declarer = new MemberDeclarer(template);
    body.sources.push(membersAsSource({ kind: "value", ...thisValue }, body, at, UNIVERSAL_MEMBERS));
    tree.lists
      .flatMap(({ parameters, isImplicit }, list) =>
        parameters.map((parameter) => ({ parameter, isImplicit, isPublic: list === 0 && tree.modifiers.has("case") })),
      )
      .forEach(({ parameter, isPublic, isImplicit }, index) =>
        declarer.parameter(parameter, index, isPublic, isImplicit),
      );
    for (const statement of tree.body) {
      if (statement.kind === "val" || statement.kind === "var") declarer.value(statement);
      else if (statement.kind === "def" && statement.name !== "this") declarer.method(statement);
      else if (statement.kind === "type")
        body.types.set(statement.name, aliasEntry(statement, body, `${name}.${statement.name}`));
      else if (statement.kind === "import") body.sources.push(importSource(statement, body));
      else if ("parents" in statement && kind !== "object")
        unsupported(`a ${statement.kind} inside a ${kind} (move it out, or into an object)`, statement.at);
    }
    const inner = declareClasses(tree.body, body, home);
    template.nested.push(...inner.templates);
    for (const [innerName, entry] of inner.terms) {
      symbol.members.set(innerName, [
        {
          isImplicit: entry.isImplicit,
          form: () => ({ name: innerName, isProperty: true }),
          parameterTypes: () => [],
          bind: entry.term,
        },
      ]);
    }
    for (const [typeName, entry] of body.types) symbol.types.set(typeName, entry);
    declareCaseMembers(symbol);
  }

  const template: Template = {
    ...{ symbol, accessor, self, header, body, values: new Map(), methods: new Map(), nested: [], declareMembers },
    constructors: once(() => declareConstructors(template)),
  };
  return template;
}
