// From typed code to JavaScript text. Scala's blocks and matches are expressions and JavaScript's are not, so each
// is written as statements where it can be, and inside a function that is called at once where it cannot.
import { RUNTIME } from "../runtime/index.js";
import { mangle, type CaseCode, type Code, type FunctionCode, type MemberCode, type Reference } from "./code.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends false finally
   for function if implements import in instanceof interface let new null package private protected public return static
   super switch this throw true try typeof undefined var void while with yield`.split(/\s+/),
);

/** The JavaScript function that statements are being written into. */
interface Frame {
  readonly owner: FunctionCode | undefined;
  /** Whether a call here can be replaced by a jump: not inside a `try`. */
  readonly canJump: boolean;
}

type Destination = "return" | "discard";

const LINE_MARK = /\0(\d+)\0/g;

export class Emitter {
  /** What the code needs from outside, by the names that it uses. */
  readonly uses = new Map<string, unknown>();
  /** For each line of the program, the line of the source, from 0. */
  readonly sourceLines = [0];
  private readonly names = new Map<Reference, string>();
  private readonly taken = new Set<string>();
  /** Functions that are left from inside another, by a throw, and those that jump to their start. */
  private readonly exits = new Map<FunctionCode, string>();
  private readonly loops = new Map<FunctionCode, { label: string; slots: string[] }>();

  constructor(
    private readonly source: string,
    /** The references at the top of this input, which it defines itself. */
    private readonly own: ReadonlySet<Reference>,
  ) {}

  /** Statements, with a line break wherever the code passes to another line of the source. */
  program(statements: readonly Code[]): string {
    const marked = statements
      .map((code) => this.statement(code, "discard", { owner: undefined, canJump: false }))
      .join(" ");
    const lineEnds = [...this.source.matchAll(/\n/g)].map(({ index }) => index);
    return marked.replace(LINE_MARK, (_, at: string) => {
      const line = lineEnds.findLastIndex((end) => end < Number(at)) + 1;
      if (line === this.sourceLines.at(-1)) return "";
      this.sourceLines.push(line);
      return "\n";
    });
  }

  private fresh(wanted: string): string {
    let name = wanted;
    for (let n = 2; this.taken.has(name) || RESERVED.has(name) || name in globalThis; n++) name = `${wanted}_${n}`;
    this.taken.add(name);
    return name;
  }

  private nameOf(reference: Reference): string {
    const { cell, livesInCell } = reference;
    if (!this.names.has(reference)) {
      const name = this.fresh(mangle(reference.name) + (livesInCell ? "$" : ""));
      this.names.set(reference, name);
      if (cell && (livesInCell || !this.own.has(reference))) this.uses.set(name, livesInCell ? cell : cell.value);
    }
    return this.names.get(reference)! + (livesInCell ? ".value" : "");
  }

  private runtime(name: string): string {
    if (!(name in RUNTIME)) throw new Error(`The Scala runtime has no ${name}`);
    const linked = `$${name.replace(".", "_")}`;
    this.uses.set(linked, RUNTIME[name]);
    return linked;
  }

  private operand(code: Code): string {
    const written = this.expression(code);
    const isAtomic =
      code.kind === "reference" ||
      (code.kind === "text" && !/^[-\d{]/.test(written)) ||
      (code.kind === "template" && /^(\.\.\.|super\b|%0\^\.\w+(\((%\d+(, )?)*\))?$)/.test(code.template));
    return isAtomic ? written : `(${written})`;
  }

  /** An operand may end on any line, so the template's own is marked again after each. */
  private templateText({ template, args, at }: Code & { kind: "template" }): string {
    const mark = at === undefined ? "" : `\0${at}\0`;
    const text = template.replace(/%(\d+)(?:\^(?=\.))?|@(\w+\.\w+)/g, (_, index: string, name: string | undefined) =>
      name ? this.runtime(name) : this.operand(args[Number(index)]) + mark,
    );
    // A template that starts with an operand may follow `throw` bare, where a line may not break.
    return /^(%|super\b)/.test(template) ? text : mark + text;
  }

  private expression(code: Code): string {
    switch (code.kind) {
      case "text":
        return code.text;
      case "reference":
        return this.nameOf(code.reference);
      case "template":
        return this.templateText(code);
      case "recursion":
        return this.expression(code.call);
      case "function":
        return this.functionText(code, " => ");
      case "class":
        return `class ${mangle(code.name)} extends ${this.operand(code.parent)} { ${code.members.map((member) => this.member(member)).join(" ")} }`;
      case "if":
        return `${this.operand(code.test)} ? ${this.operand(code.yes)} : ${this.operand(code.no)}`;
      default:
        return `(() => { ${this.statement(code, "return", { owner: undefined, canJump: false })} })()`;
    }
  }

  private member({ name, form, code }: MemberCode): string {
    return `${form === "method" ? "" : `${form} `}${name}${this.functionText(code, " ")}`;
  }

  private functionText(code: FunctionCode, arrow: string): string {
    const names = code.parameters.map(({ reference }) => this.nameOf(reference));
    const parameters = code.parameters.map((parameter, i) =>
      parameter.default ? `${names[i]} = ${this.operand(parameter.default)}` : names[i],
    );
    let body = this.statement(code.body, "return", { owner: code, canJump: true });
    const loop = this.loops.get(code);
    // Each round has parameters of its own, since a closure may have captured the last round's.
    if (loop)
      body = `let [${loop.slots}] = [${names}]; ${loop.label}: for (;;) { const ${names.map((name, i) => `${name} = ${loop.slots[i]}`)}; ${body} }`;
    const exit = this.exits.get(code);
    if (exit)
      body = `const ${exit} = {}; try { ${body} } catch (thrown) { if (thrown !== ${exit}) throw thrown; return ${exit}.value; }`;
    return `(${parameters.join(", ")})${arrow}{ ${body} }`;
  }

  private statement(code: Code, to: Destination, frame: Frame): string {
    const end = to === "return" ? " return;" : "";
    switch (code.kind) {
      case "block": {
        const last = code.statements.length - 1;
        return `{ ${code.statements.map((part, i) => this.statement(part, i === last ? to : "discard", frame)).join(" ")} }`;
      }
      case "define": {
        const keyword = code.reference.livesInCell ? "" : code.isMutable ? "let " : "const ";
        return `${keyword}${this.nameOf(code.reference)} = ${this.expression(code.value)};${end}`;
      }
      case "if":
        return `if (${this.expression(code.test)}) { ${this.statement(code.yes, to, frame)} } else { ${this.statement(code.no, to, frame)} }`;
      case "while": {
        const [test, body] = [this.expression(code.test), this.statement(code.body, "discard", frame)];
        return (code.testsLast ? `do { ${body} } while (${test});` : `while (${test}) { ${body} }`) + end;
      }
      case "match": {
        const label = this.fresh("$match");
        return `${label}: { ${code.cases.map((one) => this.caseText(one, label, to, frame)).join(" ")} ${this.statement(code.otherwise, to, frame)} }`;
      }
      case "try": {
        const inside = { ...frame, canJump: false };
        const body = this.statement(code.body, to, inside);
        const caught =
          code.handler &&
          `catch ($thrown) { const ${this.nameOf(code.error)} = ${this.runtime("errors.caught")}($thrown); ${this.statement(code.handler, to, inside)} }`;
        return `try { ${body} } ${caught ?? ""} finally { ${code.finalizer ? this.statement(code.finalizer, "discard", inside) : ""} }`;
      }
      case "throw":
        return `throw ${this.operand(code.value)};`;
      case "return": {
        if (frame.owner === code.from) return this.statement(code.value, "return", frame);
        if (!this.exits.has(code.from)) this.exits.set(code.from, this.fresh("$exit"));
        return `${this.exits.get(code.from)}.value = ${this.operand(code.value)}; throw ${this.exits.get(code.from)};`;
      }
      case "recursion":
        if (to === "return" && frame.owner === code.into && frame.canJump && code.args.length > 0)
          return this.jump(code.into, code.args);
        return this.statement(code.call, to, frame);
      default:
        return `${to === "return" ? "return" : "void"} (${this.expression(code)});`;
    }
  }

  private jump(into: FunctionCode, args: readonly Code[]): string {
    if (!this.loops.has(into))
      this.loops.set(into, { label: this.fresh("$again"), slots: args.map(() => this.fresh("$next")) });
    const { label, slots } = this.loops.get(into)!;
    return `${args.map((arg, i) => `${slots[i]} = ${this.operand(arg)};`).join(" ")} continue ${label};`;
  }

  private caseText({ steps, body }: CaseCode, label: string, to: Destination, frame: Frame): string {
    const opened = steps.map((step) =>
      "test" in step
        ? `if (${this.expression(step.test)}) {`
        : `{ const ${this.nameOf(step.reference)} = ${this.expression(step.value)};`,
    );
    return `${opened.join(" ")} ${this.statement(body, to, frame)} break ${label}; ${"}".repeat(steps.length)}`;
  }
}
