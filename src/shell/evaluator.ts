import { basename } from "node:path";
import { compileFunction } from "node:vm";
import { mapLines, publicApi, refine, SparkContext, SparkSession, tags, type Cell, type Tag } from "../engine/index.js";
import { Bindings } from "./bindings.js";
import { awaitInterruptibly, interruptibly } from "./interrupts.js";
import { CompileError, type Compiled, type Language, type Origin } from "./languages/language.js";

/** One thing that an input has bound, to be shown. */
export interface Shown {
  readonly name: string;
  readonly kind: "constant" | "variable" | "result" | "type";
  readonly type: Tag;
  readonly value: unknown;
  readonly announcement?: string;
}

/** Where Spark's shell puts an input's first line, in the class that it wraps around it. */
const DEFINITION_LINE = 24;
const EXPRESSION_LINE = 25;

type Returned = Record<string, unknown>;

/** An RDD of a table whose columns the compiler could not know. The RDD itself does. */
const isOfUnreadFile = ({ name, args: [records] }: Tag): boolean =>
  name === "RDD" && records?.name === "Record" && records.args.length === 0;

/** Runs inputs and keeps their bindings. A terminal, a pipe, `:load` and `check` all use one of these. */
export class Evaluator {
  readonly bindings = new Bindings();
  resultCount = 0;

  /** With no context given, `sc` is made when it is first used, and so is not in the way of a program's own. */
  constructor(private context: SparkContext | undefined) {
    const predefine = (name: string, type: Tag, cell: Cell): void =>
      this.bindings.define(name, { kind: "constant", type, cell, isPredefined: true });
    for (const [name, value] of Object.entries(publicApi)) predefine(name, tags.ANY, { value });
    const cell = Object.defineProperty({} as Cell, "value", { get: () => this.sc, enumerable: true });
    predefine("sc", tags.tagNamed("SparkContext"), context ? { value: this.sc } : cell);
    let session: SparkSession | undefined;
    const get = (): SparkSession => (session ??= new SparkSession(this.sc));
    predefine(
      "spark",
      tags.tagNamed("SparkSession"),
      Object.defineProperty({} as Cell, "value", { get, enumerable: true }),
    );
  }

  get sc(): SparkContext {
    this.context ??= SparkContext.getOrCreate();
    this.context.driver.definedClasses = () => this.bindings.classes();
    return this.context;
  }

  /** An input that fails binds nothing. */
  async evaluate(language: Language, source: string, origin: Origin): Promise<Shown[]> {
    const compiled = this.compile(language, source, origin);
    const corrected = (type: Tag, value: unknown): Tag =>
      compiled.hasExactTypes && !isOfUnreadFile(type) ? type : refine(isOfUnreadFile(type) ? tags.ANY : type, value);
    const resultName = compiled.resultType && `res${this.resultCount++}`;
    const returned = await this.run(compiled, origin);

    for (const [name, type] of compiled.retyped) this.bindings.get(name)!.type = type;
    const shown = compiled.declarations.map((declaration): Shown => {
      const { name, kind, isPredefined } = declaration;
      if (kind === "type") this.bindings.types.set(name, declaration.type);
      if (kind === "type") return { ...declaration, value: undefined };
      const cell =
        declaration.cell ?? (kind === "variable" ? (compiled.uses.get(`${name}$`) as Cell) : { value: returned[name] });
      const type = declaration.type.name === "Class" ? declaration.type : corrected(declaration.type, cell.value);
      this.bindings.define(name, { kind, type, cell, isPredefined });
      return { ...declaration, type, value: cell.value };
    });

    compiled.onSuccess?.();

    const assigned = compiled.assigned === undefined ? undefined : this.bindings.get(compiled.assigned);
    if (assigned) {
      assigned.type = corrected(assigned.type, assigned.cell.value);
      return [
        ...shown,
        { name: compiled.assigned!, kind: "variable", type: assigned.type, value: assigned.cell.value },
      ];
    }
    const value = returned.$result;
    if (compiled.assignedMember) return [...shown, { ...compiled.assignedMember, kind: "variable", value }];
    if (!resultName || (value === undefined && ["Unit", "Any", "Null", "Nothing"].includes(compiled.resultType!.name)))
      return shown;
    const type = corrected(compiled.resultType!, value);
    this.bindings.define(resultName, { kind: "constant", type, cell: { value } });
    return [...shown, { name: resultName, kind: "result", type, value }];
  }

  private compile(language: Language, source: string, origin: Origin): Compiled {
    try {
      return language.compile(source, this.bindings, origin);
    } catch (error) {
      if (error instanceof CompileError && error.takesNumber) this.resultCount++;
      throw error;
    }
  }

  /** Runs compiled code, and binds nothing. */
  async run({ code, isAsync, uses, resultType, sourceLines }: Compiled, { file, line = 1 }: Origin): Promise<Returned> {
    const firstLine = file ? line : resultType ? EXPRESSION_LINE : DEFINITION_LINE;
    const wrapped = `"use strict"; const [${[...uses.keys()]}] = $uses; return ${isAsync ? "async " : ""}() => { ${code} }`;
    const link = compileFunction(wrapped, ["$uses"], {
      filename: file ? basename(file) : "<console>",
      lineOffset: sourceLines ? mapLines(sourceLines.map((offset) => firstLine + offset)) : firstLine - 1,
    });
    const start = link([...uses.values()]);
    return isAsync ? awaitInterruptibly<Returned>(start) : interruptibly<Returned>(start);
  }
}
