// A class, a trait or an object as a JavaScript class. A trait is a function from a class to its subclass, so the
// prototype chain is Scala's linearization, and `super` needs nothing more.
import {
  block,
  define,
  js,
  lambda,
  memberOf,
  placeholders,
  quoted,
  refer,
  text,
  UNDEFINED,
  type Code,
  type FunctionCode,
  type MemberCode,
} from "../backend/code.js";
import { EXTENSIBLE } from "../library/hierarchy.js";
import { inheritedForm } from "../library/lookup.js";
import { isExpression, ScalaError, unsupported, type Definition } from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { productCode } from "./case-classes.js";
import { tagCode } from "./coerce.js";
import { constructorsOfType } from "./constructors.js";
import { check } from "./expressions.js";
import { declaredMembers, overrides } from "./members.js";
import type { Member, Method, Type } from "./model.js";
import { traitMark } from "./patterns.js";
import { isSerializable } from "./serializable.js";
import { tagField, type Template } from "./templates.js";
import { ancestryOf, baseType, ownTypeOf, UNIT, UNKNOWN } from "./types.js";

const isTrait = (type: Type): boolean => type.symbol?.tree.kind === "trait";
/** The library's traits that need no code. */
const MARKERS = ["Serializable", "Product", "App", "Ordered", "Comparable", "Object", "AnyVal", "Any"];

class ClassWriter {
  private readonly ancestors: Type[];
  /** The nearest ancestor that is a class, the user's or the library's. */
  private readonly superclass: Type | undefined;
  private readonly self: Code;

  constructor(private readonly template: Template) {
    this.ancestors = ancestryOf(ownTypeOf(template.symbol)).slice(1);
    this.superclass = this.ancestors.find((type) => !isTrait(type) && (type.symbol || !MARKERS.includes(type.name)));
    this.self = refer(template.self);
  }

  write(): Code {
    const { symbol } = this.template;
    this.requireImplementations();
    const members = [
      this.constructorCode(),
      ...this.tagGetters(),
      ...this.ownMembers(),
      ...this.template.constructors().secondaryCode(),
    ];
    if (symbol.tree.modifiers.has("case"))
      members.push(...productCode(symbol, this.self).map((member) => this.withSelf(member)));
    if (symbol.instance) members.push({ name: "$objectName", form: "get", code: lambda([], quoted(symbol.name)) });
    if (symbol.tree.kind === "class")
      members.push({
        name: "$isSerializable",
        form: "get",
        code: lambda([], quoted(isSerializable(ownTypeOf(symbol)))),
      });
    const name = symbol.name === "$anon" ? "$anon$1" : symbol.reference.name;
    if (symbol.tree.kind !== "trait") return { kind: "class", name, parent: this.parentCode(), members };
    const base = { name: "Base" };
    members.push({ name: traitMark(symbol), form: "get", code: lambda([], text("true")) });
    return lambda([base], { kind: "class", name: symbol.name, parent: refer(base), members });
  }

  private parentCode(): Code {
    const { superclass } = this;
    const isThrowable = superclass && baseType(superclass, "Throwable");
    const runtimeName = !superclass
      ? "objects.ScalaObject"
      : isThrowable
        ? "errors.Throwable"
        : EXTENSIBLE[superclass.name];
    if (!superclass?.symbol && !runtimeName) unsupported(`extending ${superclass!.name}`, this.template.symbol.tree.at);
    const base = superclass?.symbol ? refer(superclass.symbol.reference) : js(`@${runtimeName}`);
    const inherited = superclass ? ancestryOf(superclass).map(({ symbol }) => symbol) : [];
    const traits = this.ancestors.filter((type) => isTrait(type) && !inherited.includes(type.symbol));
    return traits.reduceRight((parent, trait) => js("%0(%1)", refer(trait.symbol!.reference), parent), base);
  }

  private superCall(): Code {
    const { symbol, constructors } = this.template;
    const { superclass } = this;
    if (symbol.tree.kind === "trait") return js("super(...arguments)");
    if (!superclass || !(superclass.symbol || baseType(superclass, "Throwable"))) return js("super()");
    const { at, parents } = symbol.tree;
    const term = constructorsOfType(superclass, at);
    const asSuperCall = (method: Method): Method => ({
      ...method,
      invoke(call, type) {
        // The tags of the parent's type parameters come from getters, since they may need `this`.
        const args = superclass.symbol ? call.args : [quoted(superclass.name), ...call.args];
        return { type, code: js(`super(${placeholders(args.length)})`, ...args) };
      },
    });
    const all = term.kind === "methods" ? term.overloads : [];
    const overloads = (superclass.symbol ? all.slice(0, 1) : all).map(asSuperCall);
    const lists = parents[0].lists.length > 0 ? parents[0].lists : [[]];
    return applyTerm(
      { kind: "methods", overloads },
      { at, types: superclass.args, lists },
      UNKNOWN,
      constructors().scope,
    ).code;
  }

  private store(member: Member, value: Code): Code {
    const { name, isProperty } = member.form();
    const isInherited = this.ancestors.some(
      ({ symbol }) =>
        symbol && [...symbol.members.values()].flat().some((other) => !other.isAbstract && other.form().name === name),
    );
    // Assigning would run into the getter of a `def` that this overrides.
    return js(
      isInherited || !isProperty ? "@objects.setField(%0, %1, %2)" : `%0.${name} = %2`,
      this.self,
      quoted(isProperty ? name : `$val$${name}`),
      value,
    );
  }

  private constructorCode(): MemberCode {
    const { symbol, body, values } = this.template;
    const { parameters, tags } = this.template.constructors();
    const statements = symbol.tree.body.flatMap((statement): Code[] => {
      if (isExpression(statement)) return [check(statement, UNIT, body.inner())];
      const value = statement.kind === "val" || statement.kind === "var" ? values.get(statement) : undefined;
      const { name, modifiers } = statement as Definition;
      if (!value || value.member.isAbstract || modifiers.has("lazy")) return [];
      const isEnumeration = this.superclass?.name === "Enumeration";
      const code = isEnumeration ? js("@enumerations.named(%0, %1)", value.code(), quoted(name)) : value.code();
      return [this.store(value.member, code)];
    });
    const names = symbol.tree.lists.flatMap((list) => list.parameters.map(({ name }) => name));
    const code = block(
      ...parameters.prologue,
      this.superCall(),
      define(this.template.self, text("this")),
      ...(symbol.instance ? [js("%0.instance = this", refer(symbol.reference))] : []),
      ...(symbol.tree.kind === "trait"
        ? []
        : symbol.typeParameters.map(({ name }, i) =>
            js(`this.${tagField(symbol, name)} ??= %0`, refer(tags[i].reference)),
          )),
      ...names.map((name, i) => this.store(symbol.members.get(name)![0], parameters.values[i].code)),
      ...statements,
      UNDEFINED,
    );
    return {
      name: "constructor",
      form: "method",
      code: { kind: "function", parameters: [...parameters.code(), ...tags], body: code },
    };
  }

  private withSelf(member: MemberCode): MemberCode {
    member.code.body = block(define(this.template.self, text("this")), member.code.body);
    return member;
  }

  private tagGetters(): MemberCode[] {
    return this.ancestors.flatMap(({ symbol, args }) =>
      (symbol?.typeParameters ?? []).map(({ name }, i) =>
        this.withSelf({ name: tagField(symbol!, name), form: "get", code: lambda([], tagCode(args[i])) }),
      ),
    );
  }

  private ownMembers(): MemberCode[] {
    const members: MemberCode[] = [];
    const add = (member: Member, code: FunctionCode): unknown =>
      members.push(
        this.withSelf({ name: member.form().name, form: member.form().isProperty ? "get" : "method", code }),
      );
    for (const [tree, { member, typed }] of this.template.methods) {
      this.requireOverrideModifier(tree, member);
      const code = typed.code();
      // The engine calls a partitioner with bare keys, whose type it has been told.
      const isGetPartition = tree.name === "getPartition" && inheritedForm(this.ancestors, tree.name, 1);
      if (isGetPartition)
        code.body = block(js("%0 = @objects.boxedKey(this, %0)", refer(code.parameters[0].reference)), code.body);
      if (tree.body) add(member, code);
    }
    for (const [tree, { member, code }] of this.template.values) {
      this.requireOverrideModifier(tree, member);
      const { name, isProperty } = member.form();
      if (tree.modifiers.has("lazy"))
        add(
          member,
          lambda([], js(`"$val$${name}" in %0 ? %0.$val$${name} : (%0.$val$${name} = %1)`, this.self, code())),
        );
      else if (!isProperty && tree.value) add(member, lambda([], memberOf(this.self, `$val$${name}`)));
    }
    return members;
  }

  private requireOverrideModifier({ name, at, modifiers, kind }: Definition, member: Member): void {
    const own = { member, owner: ownTypeOf(this.template.symbol) };
    const overridden = declaredMembers(this.ancestors, name).filter(
      (found) => overrides(own, found) && !found.member.isPrivate,
    );
    const label = kind === "def" ? "method" : "value";
    const concrete = overridden.find((found) => !found.member.isAbstract);
    const isUniversal = ["toString", "hashCode"].includes(name) && member.parameterTypes().length === 0;
    if ((concrete || isUniversal) && !modifiers.has("override")) {
      throw new ScalaError(
        `overriding ${label} ${name} in ${concrete ? `${concrete.owner.symbol!.tree.kind} ${concrete.owner.name}` : "class Object"};\n ${label} ${name} needs \`override' modifier`,
        at,
      );
    }
    const isFromLibrary = inheritedForm(this.ancestors, name, member.parameterTypes().length);
    if (modifiers.has("override") && overridden.length === 0 && !isFromLibrary)
      throw new ScalaError(`${label} ${name} overrides nothing`, at);
  }

  private requireImplementations(): void {
    const { symbol } = this.template;
    const { kind, name, modifiers, at } = symbol.tree;
    if (kind === "trait" || modifiers.has("abstract")) return;
    const ancestry = ancestryOf(ownTypeOf(symbol));
    const required = ancestry.flatMap((type) =>
      type.symbol ? [...type.symbol.members.keys()] : (ABSTRACT_MEMBERS[type.name] ?? []),
    );
    const missing = required.find((member) =>
      declaredMembers(ancestry, member).every((found) => found.member.isAbstract),
    );
    if (missing)
      throw new ScalaError(
        `${kind === "object" || name === "$anon" ? "object creation impossible" : `class ${name} needs to be abstract`}, since method ${missing} is not defined`,
        at,
      );
  }
}

const ABSTRACT_MEMBERS: Record<string, string[]> = {
  Partitioner: ["numPartitions", "getPartition"],
  AccumulatorV2: ["isZero", "copy", "reset", "add", "merge", "value"],
  Ordered: ["compare"],
  Ordering: ["compare"],
  Iterator: ["hasNext", "next"],
};

export const classCode = (template: Template): Code => new ClassWriter(template).write();
