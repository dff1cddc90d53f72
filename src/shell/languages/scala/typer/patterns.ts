// A pattern becomes a row of steps: tests, and definitions that later tests and the case's body can use.
import { js, located, mangle, memberOf, refer, text, type Code, type Step } from "../backend/code.js";
import { ScalaError, unsupported, type Case, type Pattern } from "../syntax/tree.js";
import { applyTerm } from "./apply.js";
import { declaresUnapply } from "./case-classes.js";
import { recast, tagCode } from "./coerce.js";
import { check, typeBranch, typeExpression, unify } from "./expressions.js";
import { findMember } from "./members.js";
import { valueTerm, type ClassSymbol, type Type, type Typed } from "./model.js";
import { resolveType } from "./names.js";
import { equality } from "./operators.js";
import type { Scope } from "./scope.js";
import { Solver } from "./solver.js";
import * as types from "./types.js";
import { ANY, baseType, conforms, formatType, is, typeNamed, UNKNOWN } from "./types.js";

/** Whether a value, boxed if it needs to be, has a type. As on the JVM, type arguments are not looked at. */
export function typeTest(value: Code, type: Type): Code {
  const { symbol } = type;
  if (type.parameter) return text("true");
  if (!symbol) return js("@convert.isInstance(%0, %1)", value, tagCode(type));
  return symbol.tree.kind === "trait"
    ? js(`%0?.${traitMark(symbol)} === true`, value)
    : js("%0 instanceof %1", value, refer(symbol.reference));
}

export const traitMark = ({ name }: ClassSymbol): string => `$is$${mangle(name)}`;

const isTop = (type: Type): boolean =>
  is(type, "Any", "AnyVal", "Object", "Product", "Serializable") || Boolean(type.parameter);
const isFinal = (type: Type): boolean =>
  types.isNumber(type) || is(type, "String", "Boolean", "Tuple", "Array", "Unit");

/** The sequence patterns, and the type that each one tests for. */
const SEQUENCES = ["Array", "List", "Seq", "Vector", "IndexedSeq", "Stream", "ArrayBuffer", "ListBuffer"];

class PatternTyper {
  readonly steps: Step[] = [];

  constructor(private readonly scope: Scope) {}

  private hold(type: Type, value: Code, name: string = "part"): Typed {
    const reference = { name };
    this.steps.push({ reference, value });
    return { type, code: refer(reference) };
  }

  /** Tests that the subject has a type, unless that is certain, and gives it under that type. */
  private narrow(subject: Typed, type: Type, at: number, rejectsNull: boolean): Typed {
    if (
      conforms(subject.type, type) &&
      !is(subject.type, "Null") &&
      !(is(subject.type, "Array", "String") && !is(type, subject.type.name))
    ) {
      if (rejectsNull && !types.isNumber(subject.type)) this.steps.push({ test: js("%0 !== null", subject.code) });
      return isTop(type)
        ? this.hold(type, recast(subject.code, subject.type, type))
        : { type: rejectsNull ? type : subject.type, code: subject.code };
    }
    if (!isTop(subject.type) && (isFinal(subject.type) || (isFinal(type) && !conforms(type, subject.type)))) {
      const problem =
        rejectsNull || (is(subject.type, "Array", "String") && baseType(subject.type, type))
          ? "scrutinee is incompatible with pattern type"
          : "constructor cannot be instantiated to expected type";
      throw new ScalaError(`${problem};\n found   : ${formatType(type)}\n required: ${formatType(subject.type)}`, at);
    }
    const boxed = subject.type.parameter ? this.hold(ANY, recast(subject.code, subject.type, ANY)) : subject;
    this.steps.push({ test: typeTest(boxed.code, type) });
    return isTop(subject.type) && !type.symbol
      ? this.hold(type, recast(boxed.code, ANY, type))
      : { type, code: subject.code };
  }

  private all(patterns: readonly Pattern[], parts: readonly Typed[], what: string, at: number): void {
    if (patterns.length !== parts.length)
      throw new ScalaError(
        `wrong number of arguments for pattern ${what}(${parts.map(({ type }) => formatType(type))})`,
        at,
      );
    patterns.forEach((pattern, i) => this.match(pattern, parts[i]));
  }

  /** Gives the subject under the narrowest type that the pattern proves. */
  match(pattern: Pattern, given: Typed): Typed {
    const { at } = pattern;
    if (pattern.kind === "wildcard") return given;
    if (pattern.kind === "bind") {
      const { type, code } = this.match(pattern.pattern, given);
      const bound = this.hold(type, code, pattern.name);
      this.scope.declare(pattern.name, { term: () => valueTerm(bound) }, at);
      return bound;
    }
    const subject = given.code.kind === "reference" ? given : this.hold(given.type, given.code);
    switch (pattern.kind) {
      case "rest":
        throw new ScalaError("bad simple pattern: bad use of _* (sequence pattern must be last)", at);
      case "typed":
        return this.match(pattern.pattern, this.narrow(subject, resolveType(pattern.type, this.scope), at, true));
      case "equal": {
        const value = typeExpression(pattern.value, UNKNOWN, this.scope);
        const isImpossible =
          isFinal(value.type) &&
          isFinal(subject.type) &&
          !conforms(value.type, subject.type) &&
          !(types.isNumber(value.type) && types.isNumber(subject.type));
        if (isImpossible) check(pattern.value, subject.type, this.scope);
        this.steps.push({ test: equality(value, subject) });
        return subject;
      }
      case "tuple": {
        const tuple = this.narrow(subject, typeNamed("Tuple", ...pattern.parts.map(() => ANY)), at, false);
        this.all(
          pattern.parts,
          tuple.type.args.map((type, i) => ({ type, code: js(`%0[${i}]`, tuple.code) })),
          "",
          at,
        );
        return tuple;
      }
      case "either": {
        const cases = pattern.parts.map((part) => ({
          steps: stepsOf(part, subject, this.scope.inner()),
          body: text("true"),
        }));
        this.steps.push({ test: { kind: "match", cases, otherwise: text("false") } });
        return subject;
      }
      case "extract":
        return this.extract(pattern, subject);
    }
  }

  private sequence(patterns: readonly Pattern[], element: Type, elements: Code): void {
    const last = patterns.at(-1);
    const hasRest = last?.kind === "rest" || (last?.kind === "bind" && last.pattern.kind === "rest");
    const fixed = hasRest ? patterns.slice(0, -1) : patterns;
    const { code } = this.hold(ANY, elements);
    this.steps.push({ test: js(`%0 !== null && %0.length ${hasRest ? ">=" : "==="} ${fixed.length}`, code) });
    fixed.forEach((pattern, i) => this.match(pattern, { type: element, code: js(`%0[${i}]`, code) }));
    if (hasRest && last.kind === "bind") {
      this.match(
        { ...last, pattern: { at: last.at, kind: "wildcard" } },
        { type: typeNamed("Seq", element), code: js(`@iterable.toList(%0.slice(${fixed.length}))`, code) },
      );
    }
  }

  private extract({ extractor, parts, at }: Pattern & { kind: "extract" }, subject: Typed): Typed {
    const object = typeExpression(extractor, UNKNOWN, this.scope);
    const name = object.type.symbol ? "" : object.type.name.replace(/\.type$/, "");
    const element = types.elementTypeOf(subject.type) ?? ANY;
    if (SEQUENCES.includes(name)) {
      const sequence = this.narrow(subject, typeNamed(name, element), at, false);
      this.sequence(parts, element, js("@collection.elementsOf(%0)", sequence.code));
      return sequence;
    }
    const caseClass = object.type.symbol?.companion;
    if (caseClass?.tree.modifiers.has("case") && !declaresUnapply(object.type.symbol!))
      return this.caseClass(caseClass, parts, subject, at);
    const unapply = findMember(object, "unapply", this.scope, at) ?? findMember(object, "unapplySeq", this.scope, at);
    if (unapply?.kind !== "methods")
      throw new ScalaError(
        `${name || formatType(object.type)} is not a case class, nor does it have an unapply/unapplySeq member`,
        at,
      );

    const method =
      unapply.overloads.find(({ lists }) => baseType(subject.type, lists[0].parameters[0].type)) ??
      unapply.overloads.at(-1)!;
    const input = this.narrow(
      subject,
      this.instantiate(method.lists[0].parameters[0].type, method.typeParameters, subject.type),
      at,
      false,
    );
    const outcome = applyTerm(
      unapply,
      { at, types: [], lists: [[{ value: { at, kind: "typed", typed: input } }]] },
      UNKNOWN,
      this.scope,
    );
    if (is(outcome.type, "Boolean")) {
      this.steps.push({ test: outcome.code });
      return input;
    }
    const content = baseType(outcome.type, "Option")?.args[0] ?? unsupported("an extractor that gives no Option", at);
    const option = this.hold(outcome.type, outcome.code);
    this.steps.push({ test: js("%0.isDefined", option.code) });
    const value = { type: content, code: js("%0.get", option.code) };
    if (method.name === "unapplySeq")
      this.sequence(parts, types.elementTypeOf(content) ?? ANY, js("@collection.elementsOf(%0)", value.code));
    else this.match(parts.length === 1 ? parts[0] : { at, kind: "tuple", parts }, value);
    return input;
  }

  /** A generic pattern type, with the arguments that the subject's type implies: `Some[A]` on an `Option[Int]`. */
  private instantiate(pattern: Type, parameters: ClassSymbol["typeParameters"], subject: Type): Type {
    const solver = new Solver(parameters);
    solver.constrain(subject, baseType(pattern, subject) ?? pattern, false);
    const solved = [...solver.solution()].map(
      ([parameter, type]) =>
        [
          parameter,
          is(type, "Nothing") && !baseType(pattern, subject) && !baseType(subject, pattern) ? ANY : type,
        ] as const,
    );
    return types.substitute(pattern, new Map(solved));
  }

  private caseClass(symbol: ClassSymbol, parts: readonly Pattern[], subject: Typed, at: number): Typed {
    const instance = this.narrow(
      subject,
      this.instantiate(types.ownTypeOf(symbol), symbol.typeParameters, subject.type),
      at,
      true,
    );
    const [primary] = symbol.constructors();
    const substitution = types.bindParameters(primary.typeParameters, instance.type.args);
    const { parameters } = primary.lists[0];
    const fields = parameters.map(({ name, type }) => ({
      type: types.substitute(type, substitution),
      code: memberOf(instance.code, symbol.members.get(name)![0].form().name),
    }));
    if (!parameters.at(-1)?.isRepeated) {
      this.all(parts, fields, symbol.name, at);
    } else {
      const repeated = fields.pop()!;
      this.all(parts.slice(0, fields.length), fields, symbol.name, at);
      this.sequence(parts.slice(fields.length), repeated.type, js("@collection.elementsOf(%0)", repeated.code));
    }
    return instance;
  }
}

function stepsOf(pattern: Pattern, subject: Typed, scope: Scope): Step[] {
  const typer = new PatternTyper(scope);
  typer.match(pattern, subject);
  return typer.steps;
}

export function typeCases(
  cases: readonly Case[],
  subject: Typed,
  expected: Type,
  outer: Scope,
): { steps: Step[]; body: Typed & { at: number } }[] {
  return cases.map(({ pattern, guard, body }) => {
    const scope = outer.inner();
    const steps = stepsOf(pattern, subject, scope);
    if (guard) steps.push({ test: check(guard, types.BOOLEAN, scope) });
    return { steps, body: typeBranch(body, expected, scope) };
  });
}

/** `subject` must be cheap to evaluate again. */
export function typeMatch(cases: readonly Case[], subject: Typed, expected: Type, scope: Scope, at: number): Typed {
  const typed = typeCases(cases, subject, expected, scope);
  const { type, codes } = unify(
    typed.map(({ body }) => body),
    expected,
    scope,
  );
  const otherwise: Code = {
    kind: "throw",
    value: located(js("@errors.matchError(%0, %1)", subject.code, tagCode(subject.type)), at),
  };
  return { type, code: { kind: "match", cases: typed.map(({ steps }, i) => ({ steps, body: codes[i] })), otherwise } };
}
