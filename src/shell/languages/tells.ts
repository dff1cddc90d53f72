// What only one of the two languages has. These are read from the text, so that choosing a language loads no parser.
import type { Bindings } from "../bindings.js";
import { Signatures } from "../signatures/notation.js";
import { SPARK_SIGNATURES } from "../signatures/spark.js";

const anyOf = (patterns: readonly RegExp[], flags?: string): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), flags);

const TEXT = anyOf(
  [
    /"""[^]*?(?:"{3,}|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*(?:`|$)/,
    /\/\/.*|\/\*[^]*?(?:\*\/|$)/,
    // A regular expression: a slash where no operand has come before it.
    /(?<=(?:^|[(,]|[ \w]=|=>|&&|\|\||!|: ) ?)\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//,
  ],
  "g",
);

/** The source without comments, and with every string emptied. A literal that only TypeScript has becomes two backticks. */
function withoutText(source: string): string {
  return source.replace(TEXT, (piece) => {
    if (/^\/[/*]/.test(piece)) return " ";
    const isTypeScripts =
      piece[0] === "/" ||
      (piece[0] === "`" && piece.includes("${")) ||
      (piece[0] === "'" && !/^'(\\.\w*|.)'$/.test(piece));
    return isTypeScripts ? "``" : piece.startsWith('"""') ? '"""' : '""';
  });
}

const startingStatement = ({ source }: RegExp): RegExp => new RegExp(String.raw`(?:^|[;{\n])[ \t]*(?:${source})`);

const SCALA = anyOf([
  startingStatement(
    /(?:(?:lazy|implicit|private|override|final|sealed) +)*(?:(?:val|def|object|trait|package) +(?!(?:in|as|instanceof) )\w|val *\(\w+,|case +(?:class|object) )/,
  ),
  startingStatement(/import +[\w.]+\.[\w{]|(?:abstract +)?class +\w+ *[([]/),
  /[\w)"](?<!\b(?:const|let|var|function|return|static|async)) +(?:to|until|union|join|map|filter|foreach|\+\+) +(?!(?:of|in|as|instanceof) )[-\w("]/,
  /\d\.(?:to|until)\(/,
  /\bfor *[({]\s*[\w(][\w ,():]*<-|[\w)"] *-> *[\w("]|[\w)"] *:::? *[\w("]/,
  /[\w)] +match *\{|\{\s*case [^:]*=>|\.\w+(?<!(?:extends|implements|:) +[\w.]+) *\{\s*[\w(_]/,
  /(?:=>|[=(,]) *if *\(|\?\?\?|\borg\.apache\.spark\.|\bclassOf\[/,
  /(?<![\w$.])(?:s|f|raw)""|"""|\b\d+(?:\.\d+)?[Lf]\b/,
  /\._\d\b|\.(?:toInt|toDouble|toLong|toList|toSeq|toMap|toSet|nonEmpty)\b(?! *\()|\.(?:mkString|asInstanceOf)\b/,
  /\w\[(?:Int|Long|Double|String|Boolean|\([A-Z])[\w, ()[\]]*\]|\b(?:Int|Long|Double)\.M(?:ax|in)Value\b/,
  /(?<!new {1,9}|[\w$.])Array\((?!(?:[^,()]|\([^()]*\))*\)\s*\.(?:fill|keys)\()/,
]);

const TYPESCRIPT = anyOf([
  startingStatement(
    /(?:export +)?(?:(?:const|let) +[\w$[{]|interface +\w|enum +\w|import +(?:type +)?(?:[{*"`]|\w+ *(?:,|from\b)))/,
  ),
  /\bfunction\b[ *]*[\w$]*\s*[(<]|\( *(?:const|let) |\b(?:await|async|typeof) +[\w(]/,
  /===|!==|``|(?<!\?)\?\?(?!\?)|(?<!\?)\?\.|\.\.\.[\w[(]|\bconsole\.\w|\bJSON\.\w/,
  /(?:^|[(,=>[?]|: | \+\s|\b(?:return|of) )\s*\[/,
]);

/** These tell only while the user has not defined the name. */
const SCALA_NAMES = anyOf(
  [
    /(?<![\w$.]|new {1,9})(?:List|Seq|Vector|Map|Set|Iterator|Option|Try|Range|ArrayBuffer|ListBuffer)(?=\()/,
    /(?<![\w$.])(?:List|Seq|Vector|math)(?=\.\w)/,
  ],
  "g",
);

/** Parentheses with a comma in them that neither call a function nor list a lambda's parameters or type arguments. */
function hasTuple(source: string): boolean {
  const code = source.replace(/(?<=\w)<[\w, <>[\]]{1,200}>/g, "");
  const open: { isGrouping: boolean; hasComma: boolean }[] = [];
  for (const { 0: sign, index } of code.matchAll(/[()[\]{},]/g)) {
    if (sign === ",") Object.assign(open.at(-1) ?? {}, { hasComma: true });
    else if ("([{".includes(sign))
      open.push({
        isGrouping: sign === "(" && /(^|[(,=]|=>)\s*$/.test(code.slice(Math.max(0, index - 40), index)),
        hasComma: false,
      });
    else if (Object.values(open.pop() ?? [false]).every(Boolean) && !/^\s*(=>|:)/.test(code.slice(index + 1)))
      return true;
  }
  return false;
}

/** `_` as an operand, and not as the name of a parameter or a field. */
function hasPlaceholder(code: string): boolean {
  const isParameter = /(?<![\w$])_\s*(?:=>|:|(?:,[^()]{0,200})?[\]} ]*\)\s*(?:=>|:|\{))/.test(code);
  return !isParameter && /(?<![\w$.])_(?![\w$])/.test(code);
}

/** Where the parentheses that open at `start` have closed. */
function endOfArguments(code: string, start: number): number {
  let [index, depth] = [start, 0];
  do depth += Number(code[index] === "(") - Number(code[index] === ")");
  while (++index < code.length && depth > 0);
  return index;
}

const sparkSignatures = new Signatures([SPARK_SIGNATURES]);
/** What actions give. TypeScript spells their method `forEach`. */
const COLLECTIONS = ["Array", "Seq", "Map", "Iterator"];

/**
 * Whether a chain of Spark's methods has one without its parentheses, with a named argument, or with two lists of them,
 * or ends in a collection's `foreach`.
 */
function hasScalaCall(code: string, start: number, receiver: string): boolean {
  const selection = /\s*\.\s*(\w+)(\s*[(<])?/y;
  let end = start;
  while (["RDD", "SparkContext", "DStream", "StreamingContext"].includes(receiver)) {
    selection.lastIndex = end;
    const [, name, opening] = selection.exec(code) ?? [];
    const [signature] = name ? sparkSignatures.lookUp(receiver, name) : [];
    if (!signature || opening?.endsWith("<")) return false;
    const { isProperty, parameterLists, result } = signature;
    const parameters = parameterLists.flat();
    end = opening ? endOfArguments(code, selection.lastIndex - 1) : selection.lastIndex;
    if (!opening && !isProperty)
      return parameters.every(({ isOptional }) => isOptional) && !/^\.(?:bind|call|apply)\(/.test(code.slice(end));
    // A function's body may assign what it likes.
    const [ownArguments] = code.slice(selection.lastIndex, end).split("{");
    const named = Array.from(ownArguments.matchAll(/(?:^|,) *(\w+) *=[^=>]/g), ([, name]) => name);
    // What TypeScript takes as an object of options, Scala takes by name.
    if (named.some((given) => parameters.some(({ name }) => name === given || name === "options"))) return true;
    if (parameterLists.length > 1 && code[end] === "(") return true;
    if (result.name !== "this.type") receiver = result.name;
  }
  return COLLECTIONS.includes(receiver) && /^\s*\.\s*foreach\b/.test(code.slice(end));
}

/** The language that alone has something in the source, if only one has. */
export function languageTold(source: string, bindings: Bindings): "ts" | "scala" | undefined {
  const code = withoutText(source);
  const declared = /\b(?:def|val|var|class|const|let|function) +(\w+)|\b(?!_\b)(\w+)\)? *=>/g;
  const locals = new Set(Array.from(code.matchAll(declared), ([, name, parameter]) => name ?? parameter));
  const isFree = (name: string): boolean =>
    !locals.has(name) && (!bindings.get(name) || bindings.get(name)!.isPredefined === true);
  const startsScalaCall = ({ 0: name, index }: RegExpExecArray): boolean => {
    const type = locals.has(name) ? undefined : bindings.get(name)?.type.name;
    return type !== undefined && hasScalaCall(code, index + name.length, type);
  };
  const isScala =
    SCALA.test(code) ||
    [...code.matchAll(SCALA_NAMES)].some(([name]) => isFree(name)) ||
    (isFree("_") && hasPlaceholder(code)) ||
    hasTuple(code) ||
    /\)\s*\.(?:collect|collectAsMap|toDebugString)\b(?!\s*[(<])/.test(code) ||
    [...code.matchAll(/(?<![\w$.])\w+(?=\s*\.)/g)].some(startsScalaCall);
  const isTypeScript = TYPESCRIPT.test(code) || (isFree("range") && /(?<![\w$.])range\(/.test(code));
  return isScala === isTypeScript ? undefined : isScala ? "scala" : "ts";
}
