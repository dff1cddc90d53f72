// The JVM's exceptions are one class here, which knows the name of the one that it stands for.
import { classNameOf, JobFailedException, SHOW, type Tag } from "../../../../engine/index.js";
import { box, show } from "./boxing.js";
import { describeProduct, jvmClassName } from "./objects.js";

const CHILDREN: Record<string, string> = {
  Throwable: "Exception Error",
  Error: "AssertionError NotImplementedError StackOverflowError OutOfMemoryError",
  Exception: "RuntimeException IOException InterruptedException SparkException",
  IOException: "FileNotFoundException InvalidInputException FileAlreadyExistsException",
  RuntimeException: `IllegalArgumentException IllegalStateException ArithmeticException NullPointerException ClassCastException MatchError
    IndexOutOfBoundsException UnsupportedOperationException NoSuchElementException NegativeArraySizeException`,
  IllegalArgumentException: "NumberFormatException PatternSyntaxException IllegalFormatException",
  IllegalFormatException: `IllegalFormatConversionException MissingFormatArgumentException UnknownFormatConversionException
    FormatFlagsConversionMismatchException DuplicateFormatFlagsException MissingFormatWidthException IllegalFormatFlagsException
    IllegalFormatPrecisionException IllegalFormatCodePointException`,
  IndexOutOfBoundsException: "ArrayIndexOutOfBoundsException StringIndexOutOfBoundsException",
};

export const THROWABLE_PARENTS: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(CHILDREN).flatMap(([parent, children]) => children.split(/\s+/).map((child) => [child, parent])),
);

const ELSEWHERE: Record<string, string> = {
  scala: "MatchError NotImplementedError",
  "java.io": "IOException FileNotFoundException",
  "java.util": `NoSuchElementException IllegalFormatException ${CHILDREN.IllegalFormatException}`,
  "java.util.regex": "PatternSyntaxException",
  "org.apache.spark": "SparkException",
  "org.apache.hadoop.mapred": "InvalidInputException FileAlreadyExistsException",
};

const packageOf = (name: string): string =>
  Object.keys(ELSEWHERE).find((path) => ELSEWHERE[path].split(/\s+/).includes(name)) ?? "java.lang";

export const THROWABLE_PACKAGES: Readonly<Record<string, string>> = {
  ...ELSEWHERE,
  scala: `${ELSEWHERE.scala} NoSuchElementException`,
  "java.lang": ["Throwable", ...Object.keys(THROWABLE_PARENTS)]
    .filter((name) => packageOf(name) === "java.lang")
    .join(" "),
};

export class Throwable extends Error {
  private readonly hasMessage: boolean;

  /** `jvmName` is the nearest of the library's classes. */
  constructor(
    readonly jvmName: string,
    message?: string | Throwable | null,
    cause?: unknown,
  ) {
    super(message === null || message === undefined ? undefined : String(message), {
      cause: message instanceof Throwable ? message : cause,
    });
    this.hasMessage = message !== null && message !== undefined;
    this.name = this.className;
  }

  get className(): string {
    return this.constructor === Throwable ? `${packageOf(this.jvmName)}.${this.jvmName}` : classNameOf(this);
  }

  getMessage(): string | null {
    return this.hasMessage ? this.message : null;
  }

  equals(other: unknown): boolean {
    return (
      other === this ||
      (other instanceof Throwable &&
        describeProduct(this) !== undefined &&
        describeProduct(this) === describeProduct(other))
    );
  }

  hashCode(): number {
    return 0;
  }

  override toString(): string {
    const message = this.getMessage();
    return message === null ? this.className : `${this.className}: ${message}`;
  }

  [SHOW](): string {
    return this.toString();
  }
}

export function fail(name: string, message?: string): never {
  throw new Throwable(name, message);
}

/** What JavaScript's own error would have been on the JVM. */
export function explainError(name: string, message: string): { name: string; message: string } {
  const isOfNull = name === "TypeError" && /\b(of|from) null\b|null is not|is not iterable/.test(message);
  if (isOfNull || /before initialization/.test(message))
    return {
      name: "java.lang.NullPointerException",
      message: isOfNull ? "" : "a value was used before it was defined",
    };
  if (name === "RangeError" && /call stack/.test(message)) return { name: "java.lang.StackOverflowError", message: "" };
  if (name === "RangeError" && /Invalid (string|array) length/.test(message))
    return { name: "java.lang.OutOfMemoryError", message: "Requested array size exceeds VM limit" };
  return {
    name: Object.hasOwn(THROWABLE_PARENTS, name) && name !== "Error" ? `${packageOf(name)}.${name}` : name,
    message,
  };
}

/** What a `catch` sees. Anything that is no error, such as a `return` on its way out, passes through. */
export function caught(thrown: unknown): Throwable {
  if (thrown instanceof Throwable) return thrown;
  if (!(thrown instanceof Error) || thrown.name === "Interrupted") throw thrown;
  const { name, message } =
    thrown instanceof JobFailedException
      ? explainError(thrown.failure.name, thrown.failure.message)
      : explainError(thrown.name, thrown.message);
  const simple = name.replace(/.*\./, "");
  const root = new Throwable(Object.hasOwn(THROWABLE_PARENTS, simple) ? simple : "RuntimeException", message || null);
  return thrown instanceof JobFailedException
    ? new Throwable("SparkException", `Job aborted due to stage failure: ${root}`, root)
    : root;
}

export function isThrowable(error: Error, ancestor: string): boolean {
  for (let name: string | undefined = (error as Throwable).jvmName; name; name = THROWABLE_PARENTS[name])
    if (name === ancestor) return true;
  return false;
}

export const isNonFatal = (error: Throwable): boolean =>
  !["StackOverflowError", "OutOfMemoryError", "InterruptedException"].includes(error.jvmName);

export function insist(holds: boolean, message: (() => unknown) | undefined, name: string, opening: string): void {
  if (!holds) fail(name, message ? `${opening}: ${show(message())}` : opening);
}

export function matchError(value: unknown, tag: Tag): Throwable {
  return new Throwable(
    "MatchError",
    value === null ? "null" : `${show(value, tag)} (of class ${jvmClassName(box(value, tag))})`,
  );
}

export function badCast(value: unknown, to: Tag): never {
  const wanted = to.name.startsWith("user ")
    ? to.name.slice(5)
    : to.args.length > 0
      ? to.name
      : `java.lang.${{ Int: "Integer", Char: "Character" }[to.name] ?? to.name}`;
  return fail("ClassCastException", `class ${jvmClassName(value)} cannot be cast to class ${wanted}`);
}
