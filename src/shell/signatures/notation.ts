// Signatures are written as Scala declares them, one on a line:
//   foldByKey(zeroValue: V, partitioner?: Partitioner)(func: (V, V) => V): RDD[(K, V)]
// A single capital is a type variable. `?` marks an optional parameter, `*` a repeated one, and `val` a property.
// Scala's library also uses `implicit`, `=> T`, `[B >: A]`, operators in backticks, and ` = code` at the end.
import { tags, type Tag } from "../../engine/index.js";

export interface Parameter {
  readonly name: string;
  readonly type: Tag;
  readonly isOptional: boolean;
  readonly isRepeated: boolean;
  readonly isByName: boolean;
  /** Set on the first parameter of an implicit list. */
  readonly isImplicit: boolean;
}

export interface Signature {
  /** The type that has this member, such as `RDD[(K, V)]`. */
  readonly receiver: Tag;
  readonly name: string;
  readonly isProperty: boolean;
  readonly typeParameters: readonly string[];
  readonly parameterLists: readonly (readonly Parameter[])[];
  readonly result: Tag;
  readonly lowerBounds: Readonly<Record<string, Tag>>;
  readonly implementation: string | undefined;
}

/** For each receiver type, its members' signatures. */
export type SignatureTable = Readonly<Record<string, string>>;

export const isTypeVariable = ({ name }: Tag): boolean => /^[A-Z]\d?$/.test(name);

class Reader {
  private readonly tokens: string[];

  constructor(private readonly text: string) {
    this.tokens = text.match(/=>|>:|[\w$.]+|\S/g) ?? [];
  }

  accept(token: string): boolean {
    return this.tokens[0] === token && Boolean(this.tokens.shift());
  }

  expect(token: string): void {
    if (!this.accept(token)) throw new SyntaxError(`Expected ${token} in the signature: ${this.text}`);
  }

  word(): string {
    return this.tokens.shift()!;
  }

  /** Items with commas between them, up to `close`. */
  list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(close)) {
      if (items.length > 0) this.expect(",");
      items.push(item());
    }
    return items;
  }

  type(): Tag {
    const inParentheses = this.accept("(") ? this.list(")", () => this.type()) : undefined;
    const parts = inParentheses ?? [
      tags.tagNamed(this.word(), ...(this.accept("[") ? this.list("]", () => this.type()) : [])),
    ];
    if (this.accept("=>")) return tags.tagNamed("Function", ...parts, this.type());
    return parts.length === 1 ? parts[0] : tags.tupleOf(...parts);
  }

  parameter(): Parameter {
    const [isImplicit, name, isOptional] = [this.accept("implicit"), this.word(), this.accept("?")];
    this.expect(":");
    return {
      name,
      isImplicit,
      isOptional,
      isByName: this.accept("=>"),
      type: this.type(),
      isRepeated: this.accept("*"),
    };
  }
}

export const parseType = (text: string): Tag => new Reader(text).type();

/** The start of a line: `val` perhaps, and then the names that share the signature. */
const HEAD = /^(val )?((?:[\w$]+|`[^`]+`|\|)+)/;

function parseSignature(receiver: Tag, name: string, line: string): Signature {
  const [declaration, implementation] = line.replace(HEAD, "").split(/ = (.*)/);
  const reader = new Reader(declaration);
  const isProperty = line.startsWith("val ");
  const lowerBounds: Record<string, Tag> = {};
  function typeParameter(): string {
    const variable = reader.word();
    if (reader.accept(">:")) lowerBounds[variable] = reader.type();
    return variable;
  }
  const typeParameters = reader.accept("[") ? reader.list("]", typeParameter) : [];
  const parameterLists: Parameter[][] = [];
  while (reader.accept("(")) parameterLists.push(reader.list(")", () => reader.parameter()));
  reader.expect(":");
  return {
    receiver,
    name,
    isProperty,
    typeParameters,
    lowerBounds,
    parameterLists,
    implementation,
    result: reader.type(),
  };
}

const namesIn = (line: string): string[] =>
  HEAD.exec(line)![2]
    .match(/[\w$]+|`[^`]+`/g)!
    .map((name) => name.replaceAll("`", ""));

/** Finds members by name. A line is parsed only when it is asked for, which keeps start-up short. */
export class Signatures {
  private readonly found = new Map<string, Signature[]>();

  constructor(private readonly tables: readonly SignatureTable[]) {}

  /** A member's overloads. A line may give several names one signature, as `min|max(): T` does. */
  lookUp(typeName: string, member: string): readonly Signature[] {
    const key = `${typeName} ${member}`;
    if (!this.found.has(key)) {
      const lines = this.linesOf(typeName).filter(({ names }) => names.includes(member));
      this.found.set(
        key,
        lines.map(({ receiver, line }) => parseSignature(parseType(receiver), member, line)),
      );
    }
    return this.found.get(key)!;
  }

  membersOf(typeName: string): string[] {
    return [...new Set(this.linesOf(typeName).flatMap(({ names }) => names))];
  }

  private linesOf(typeName: string): { receiver: string; names: string[]; line: string }[] {
    return this.tables
      .flatMap((table) => Object.entries(table))
      .filter(([receiver]) => receiver.split("[")[0] === typeName)
      .flatMap(([receiver, lines]) =>
        lines
          .trim()
          .split(/\s*\n\s*/)
          .map((line) => ({ receiver, line, names: namesIn(line) })),
      );
  }
}
