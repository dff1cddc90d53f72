// From scalameta's tree to ours: operators become calls, `_` becomes a lambda, and strings are put together.
import { desugarFor } from "./comprehensions.js";
import { desugarClass, desugarStatements } from "./definitions.js";
import type { Node, Parsed } from "./parse.js";
import { call, HIDDEN, nameAt, ScalaError, select, unsupported } from "./tree.js";
import type { Argument, Case, Expression, Parameter, Pattern, TypeTree } from "./tree.js";

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", '"': '"', "'": "'", "\\": "\\" };

export class Desugarer {
  private nameCount = 0;
  /** The parameters that the `_`s of the innermost placeholder lambda have made so far. */
  private placeholders: Parameter[] | undefined;

  constructor(private readonly parsed: Parsed) {}

  at(node: Node): number {
    return node.pos.start - this.parsed.offset;
  }

  textOf(node: Node): string {
    return this.parsed.text.slice(node.pos.start, node.pos.end);
  }

  freshName(): string {
    return `${HIDDEN}${++this.nameCount}`;
  }

  type(node: Node): TypeTree {
    const at = this.at(node);
    const all = (nodes: Node[]): TypeTree[] => nodes.map((part) => this.type(part));
    switch (node.type) {
      case "Type.Name":
        return { at, kind: "named", name: node.value, args: [] };
      case "Type.Select":
        return {
          at: this.at(node.name),
          kind: "named",
          qualifier: this.expression(node.qual),
          name: node.name.value,
          args: [],
        };
      case "Type.Apply":
        return { ...(this.type(node.tpe) as TypeTree & { kind: "named" }), args: all(node.argClause.values) };
      case "Type.Tuple":
        return { at, kind: "builtIn", name: "Tuple", args: all(node.args) };
      case "Type.Function":
        return { at, kind: "builtIn", name: "Function", args: all([...node.paramClause.values, node.res]) };
      case "Type.Wildcard":
      case "Type.PatWildcard":
      case "Type.AnonymousParam":
      case "Type.Var":
        return { at, kind: "builtIn", name: "?", args: [] };
      case "Type.Singleton":
        return { at, kind: "singleton", of: this.expression(node.ref) };
      case "Type.Annotate":
      case "Type.AnonymousLambda":
        return this.type(node.tpe);
      case "Type.With":
        return this.type(node.rhs.value === "Serializable" ? node.lhs : unsupported("a compound type", at));
      default:
        return unsupported(`the type ${this.textOf(node)}`, at);
    }
  }

  parameter(node: Node): Parameter {
    const declared: Node | undefined = node.decltpe;
    // In `def f(x)`, the parser takes the name for a type.
    if (declared && node.name.type === "Name.Anonymous") {
      const end = declared.pos.end;
      throw new ScalaError(
        `':' expected but '${this.parsed.text.slice(end).trim()[0]}' found.`,
        end - this.parsed.offset,
      );
    }
    const [isByName, isRepeated] = [declared?.type === "Type.ByName", declared?.type === "Type.Repeated"];
    return {
      at: this.at(node),
      name: node.name.type === "Term.Name" ? node.name.value : this.freshName(),
      type: declared && this.type(isByName || isRepeated ? declared.tpe : declared),
      default: node.default && this.expression(node.default),
      ...{ isByName, isRepeated, modifiers: this.modifiers(node) },
    };
  }

  modifiers(node: Node): Set<string> {
    return new Set((node.mods ?? []).map((modifier: Node) => modifier.type.slice("Mod.".length).toLowerCase()));
  }

  arguments(clause: Node): Argument[] {
    return clause.values.map((node: Node): Argument => {
      if (node.type === "Term.Repeated") return { value: this.expression(node.expr), isSpread: true };
      const isNamed = node.type === "Term.Assign" && node.lhs.type === "Term.Name";
      return isNamed ? { name: node.lhs.value, value: this.expression(node.rhs) } : { value: this.expression(node) };
    });
  }

  pattern(node: Node): Pattern {
    const at = this.at(node);
    const all = (nodes: Node[]): Pattern[] => nodes.map((part) => this.pattern(part));
    switch (node.type) {
      case "Pat.Wildcard":
        return { at, kind: "wildcard" };
      case "Pat.SeqWildcard":
        return { at, kind: "rest" };
      case "Pat.Var":
        return { at, kind: "bind", name: node.name.value, pattern: { at, kind: "wildcard" } };
      case "Pat.Bind":
        return { at, kind: "bind", name: node.lhs.name.value, pattern: this.pattern(node.rhs) };
      case "Pat.Typed":
        return { at, kind: "typed", type: this.type(node.rhs), pattern: this.pattern(node.lhs) };
      case "Pat.Tuple":
        return { at, kind: "tuple", parts: all(node.args) };
      case "Pat.Alternative":
        return { at, kind: "either", parts: all([node.lhs, node.rhs]) };
      case "Pat.Extract":
        return { at, kind: "extract", extractor: this.expression(node.fun), parts: all(node.argClause.values) };
      case "Pat.ExtractInfix":
        return {
          at,
          kind: "extract",
          extractor: this.expression(node.op),
          parts: all([node.lhs, ...node.argClause.values]),
        };
      default:
        return { at, kind: "equal", value: this.expression(node) };
    }
  }

  private cases(nodes: Node[]): Case[] {
    return nodes.map(({ pat, cond, body }) => ({
      pattern: this.pattern(pat),
      guard: cond && this.expression(cond),
      body: this.expression(body),
    }));
  }

  expression(node: Node): Expression {
    const at = this.at(node);
    const of = (part: Node): Expression => this.expression(part);
    if (node.type.startsWith("Lit.")) return this.literal(node);
    switch (node.type) {
      case "Term.Name":
        return nameAt(at, node.value);
      case "Term.This":
        return { at, kind: "this", qualifier: node.qual.value };
      case "Term.Super":
        return { at, kind: "super", qualifier: node.superp.value };
      case "Term.Select":
      case "Term.SelectPostfix":
        return select(this.at(node.name), of(node.qual), node.name.value);
      case "Term.Apply": {
        const callee = of(node.fun);
        return { at: callee.at, kind: "apply", callee, args: this.arguments(node.argClause) };
      }
      case "Term.ApplyType": {
        const callee = of(node.fun);
        return {
          at: callee.at,
          kind: "typeApply",
          callee,
          types: node.targClause.values.map((type: Node) => this.type(type)),
        };
      }
      case "Term.ApplyInfix":
        return this.infix(node);
      case "Term.ApplyUnary":
        return select(at, of(node.arg), `unary_${node.op.value}`);
      case "Term.Assign":
        return { at: this.at(node.lhs), kind: "assign", target: of(node.lhs), value: of(node.rhs) };
      case "Term.Ascribe":
        return node.expr.type === "Term.Placeholder"
          ? this.placeholder(at, this.type(node.tpe))
          : { at, kind: "ascribe", value: of(node.expr), type: this.type(node.tpe) };
      case "Term.Annotate":
        return of(node.expr);
      case "Term.Placeholder":
        return this.placeholder(at, undefined);
      case "Term.AnonymousFunction":
        return this.bindPlaceholders(at, () => of(node.body));
      case "Term.Function":
        return {
          at,
          kind: "lambda",
          parameters: node.paramClause.values.map((part: Node) => this.parameter(part)),
          body: of(node.body),
        };
      case "Term.PartialFunction":
        return { at, kind: "cases", cases: this.cases(node.cases) };
      case "Term.Match":
        // The parser does not mark `_.trim match { … }` as a function.
        return this.bindPlaceholders(at, () => ({
          at,
          kind: "match",
          subject: of(node.expr),
          cases: this.cases(node.casesBlock.cases),
        }));
      case "Term.Eta":
        return { at, kind: "eta", method: of(node.expr) };
      case "Term.Tuple":
        return { at, kind: "tuple", parts: node.args.map(of) };
      case "Term.Block": {
        const isOneExpression = node.stats.length === 1 && /^(Term|Lit)\./.test(node.stats[0].type);
        return isOneExpression
          ? of(node.stats[0])
          : { at, kind: "block", statements: desugarStatements(node.stats, this) };
      }
      case "Term.If":
        return { at, kind: "if", test: of(node.cond), yes: of(node.thenp), no: of(node.elsep) };
      case "Term.While":
      case "Term.Do":
        return { at, kind: "while", test: of(node.expr), body: of(node.body), testsLast: node.type === "Term.Do" };
      case "Term.For":
      case "Term.ForYield":
        return desugarFor(node.enumsBlock.enums, of(node.body), node.type === "Term.ForYield", this);
      case "Term.Try":
        if (node.catchClause && !node.catchClause.cases) unsupported("a catch without cases", at);
        return {
          at,
          kind: "try",
          body: of(node.expr),
          cases: this.cases(node.catchClause?.cases ?? []),
          finalizer: node.finallyp && of(node.finallyp),
        };
      case "Term.Throw":
      case "Term.Return":
        return { at, kind: node.type === "Term.Throw" ? "throw" : "return", value: of(node.expr) };
      case "Term.Interpolate":
        return this.interpolation(node);
      case "Term.New":
        return this.applied({ at, kind: "new", type: this.type(node.init.tpe) }, node.init.argClauses);
      case "Term.NewAnonymous": {
        const definition = desugarClass({ ...node, name: { value: "$anon" } }, "class", this);
        return {
          at,
          kind: "block",
          statements: [definition, { at, kind: "new", type: { at, kind: "named", name: "$anon", args: [] } }],
        };
      }
      default:
        return unsupported(
          node.type === "Term.Xml" ? "an XML literal" : `the syntax \`${this.textOf(node).split("\n")[0]}\``,
          at,
        );
    }
  }

  applied(callee: Expression, clauses: Node[]): Expression {
    return clauses.reduce<Expression>(
      (inner, clause) => ({ at: callee.at, kind: "apply", callee: inner, args: this.arguments(clause) }),
      callee,
    );
  }

  private bindPlaceholders(at: number, desugar: () => Expression): Expression {
    const outer = this.placeholders;
    const parameters = (this.placeholders = []);
    const body = desugar();
    this.placeholders = outer;
    return parameters.length > 0 ? { at, kind: "lambda", parameters, body } : body;
  }

  private placeholder(at: number, type: TypeTree | undefined): Expression {
    if (!this.placeholders) throw new ScalaError("unbound placeholder parameter", at);
    const name = this.freshName();
    this.placeholders.push({ at, name, type });
    return nameAt(at, name);
  }

  private literal(node: Node): Expression {
    const at = this.at(node);
    const type = node.type.slice("Lit.".length);
    if (type === "Symbol") unsupported("a symbol literal", at);
    if (type === "String" && /^[(\s]*"(?!"")(?:[^\\]|\\[btnfru"'\\0-7])*\\[^btnfru"'\\0-7]/.test(this.textOf(node)))
      throw new ScalaError("invalid escape character", at);
    // The parser drops the sign of a zero.
    if ((type === "Double" || type === "Float") && node.value === 0 && /^[(\s]*-/.test(this.textOf(node)))
      return { at, kind: "literal", type, value: -0 };
    if (type !== "Long") return { at, kind: "literal", type, value: node.value };
    // The parser's own value has been through a double.
    const text = this.textOf(node).replace(/[\s()]|l\)*$/gi, "");
    return {
      at,
      kind: "literal",
      type,
      value: BigInt.asIntN(64, text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text)),
    };
  }

  private infix(node: Node): Expression {
    const [at, name, left] = [this.at(node.op), node.op.value as string, this.expression(node.lhs)];
    const args = this.arguments(node.argClause);
    if (!name.endsWith(":")) {
      const types: Node[] = node.targClause.values;
      const method = select(at, left, name);
      const callee: Expression =
        types.length > 0
          ? { at, kind: "typeApply", callee: method, types: types.map((type) => this.type(type)) }
          : method;
      return { at, kind: "apply", callee, args };
    }
    // Such an operator is a method of its right side, but its left side is still evaluated first.
    const right: Expression =
      args.length === 1 ? args[0].value : { at, kind: "tuple", parts: args.map(({ value }) => value) };
    if (left.kind === "name" || left.kind === "literal" || right.kind === "name") return call(at, right, name, left);
    const held = this.freshName();
    return {
      at,
      kind: "block",
      statements: [
        { at, kind: "val", name: held, value: left, modifiers: new Set() },
        call(at, right, name, nameAt(at, held)),
      ],
    };
  }

  private interpolation(node: Node): Expression {
    const at = this.at(node);
    const prefix: string = node.prefix.value;
    if (!["s", "f", "raw"].includes(prefix))
      unsupported(`the interpolator ${prefix}"…"${prefix === "$" ? " of DataFrames" : ""}`, at);
    const text = (value: string): Expression => ({ at, kind: "literal", type: "String", value });
    const parts: string[] = node.parts.map(({ value }: Node) => (prefix === "raw" ? value : unescape(value, at)));
    const values: Expression[] = node.args.map((arg: Node) => this.expression(arg));
    if (prefix !== "f")
      return values.reduce(
        (left, value, i) => call(at, call(at, left, "+", value), "+", text(parts[i + 1])),
        text(parts[0]),
      );
    const format = parts.map((part, i) => (i === 0 || /^%[^%n]/.test(part) ? part : `%s${part}`)).join("");
    return { at, kind: "formatted", format, values };
  }
}

function unescape(text: string, at: number): string {
  return text.replace(/\\(u[\da-f]{4}|[^]?)/gi, (escape, code: string) => {
    if (code.length === 5) return String.fromCharCode(parseInt(code.slice(1), 16));
    if (!ESCAPES[code])
      throw new ScalaError(`invalid escape '${escape}' not one of [\\b, \\t, \\n, \\f, \\r, \\\\, \\", \\']`, at);
    return ESCAPES[code];
  });
}
