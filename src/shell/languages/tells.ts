// What only one of the two languages has. These are read from the text, so that choosing a language loads no parser.
import type { Bindings } from "../bindings.js";

/** The source without comments, and with every string emptied. */
function withoutText(source: string): string {
  const pieces =
    /"""[^]*?(?:"{3,}|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\.|[^`\\])*(?:`|$)|\/\/.*|\/\*[^]*?(?:\*\/|$)|(?<=[(,=:!&|] ?)\/(?:\\.|\[.*?\]|[^/\\\n ])(?:\\.|\[.*?\]|[^/\\\n])*\//g;
  return source.replace(pieces, (piece) => {
    if (piece[0] === "/") return " ";
    const isTypeScripts =
      (piece[0] === "`" && piece.includes("${")) || (piece[0] === "'" && !/^'(\\.\w*|.)'$/.test(piece));
    return isTypeScripts ? "``" : piece.startsWith('"""') ? '"""' : '""';
  });
}

const STATEMENT_START = String.raw`(?:^|[;{\n])\s*`;

const SCALA = [
  new RegExp(
    String.raw`${STATEMENT_START}(?:(?:lazy|implicit|private|override|final|sealed) +)*(?:(?:val|def|object|trait|package) +[\w(]|case +(?:class|object) )`,
  ),
  new RegExp(String.raw`${STATEMENT_START}import +[\w.]+\.[\w{]`),
  /[\w)"] +(?:to|until) +[-\w("]/,
  /\( *[\w(][\w ,():]* <- |\{\s*\w+ <- |[\w)"] *-> *[\w("]|[\w)] ::: ?|[\w)"] :: /,
  /[\w)] +match *\{|\{\s*case [^:]*=>|\.\w+ *\{\s*[\w(_]/,
  /(?<![\w$.])(?:s|f|raw)""|"""|\b\d+(?:\.\d+)?[Lf]\b/,
  /\._\d\b|\.(?:toInt|toDouble|toLong|toList|toSeq|toMap|toSet|mkString|nonEmpty|asInstanceOf)\b|\bmath\.\w/,
  /\w\[(?:Int|Long|Double|String|Boolean|\([A-Z])[\w, ()[\]]*\]/,
  /(?<!new +|[\w$.])Array\((?![^,()]*\)\s*\.fill\b)/,
];

const TYPESCRIPT = [
  new RegExp(
    String.raw`${STATEMENT_START}(?:export +)?(?:(?:const|let) +[\w$[{]|interface +\w|enum +\w|import +(?:type +)?(?:[{*"]|\w+ *(?:,|from\b)))`,
  ),
  /\bfunction\b[ *]*[\w$]*\s*[(<]|\( *(?:const|let) |\b(?:await|async|typeof) +[\w(]/,
  /===|!==|``|\?\?[^?]|\?\.|\.\.\.[\w[(]|\bconsole\.\w|\bJSON\.\w/,
  /(?:^|[(,=>[])\s*\[/,
];

const SCALA_COMPANIONS = /(?<!new +|[\w$.])(List|Seq|Vector|Map|Set|Iterator|Option|Try|ArrayBuffer|ListBuffer)\(/g;
const ONLY_RDD_METHODS =
  "collect|toDebugString|getNumPartitions|groupByKey|sortByKey|countByKey|countByValue|collectAsMap|zipWithIndex|glom";
const RDD_METHODS = `${ONLY_RDD_METHODS}|count|first|keys|values|distinct|cache|persist|sum|mean|max|min|stats|isEmpty`;

/** Parentheses with a comma in them that neither call a function nor list a lambda's parameters. */
function hasTuple(code: string): boolean {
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

/** `_` as an operand, and not as the name of a lambda's parameter. */
function hasPlaceholder(code: string): boolean {
  const isParameter = /(?<![\w$])_\s*(?:=>|(?:,[^()]*)?\]?\)\s*=>)/.test(code);
  return !isParameter && /(?<![\w$])_(?![\w$])/.test(code);
}

/** An RDD's method without its parentheses. Most of those names could also be an object's field. */
function hasUncalledMethod(code: string, bindings: Bindings): boolean {
  if (new RegExp(String.raw`\.(?:${ONLY_RDD_METHODS})\b(?!\s*[(<])`).test(code)) return true;
  const [, root, chain] = new RegExp(String.raw`^\s*(\w+)((?:\.\w+\(.*\))?)\.(?:${RDD_METHODS})\s*$`).exec(code) ?? [];
  const isFromRDD = root === "sc" || bindings.get(root)?.type.name === "RDD";
  return (
    isFromRDD &&
    !/\.(?:stats|first|reduce|fold|aggregate|collect|take|top|max|min|countBy\w+|collectAsMap)\(/.test(chain)
  );
}

/** The language that alone has something in the source, if only one has. */
export function languageTold(source: string, bindings: Bindings): "ts" | "scala" | undefined {
  const code = withoutText(source);
  const isFree = (name: string): boolean =>
    (bindings.get(name)?.isPredefined ?? true) &&
    !new RegExp(String.raw`\b(?:def|val|var|class|const|let|function) +${name}\b`).test(code);
  const isScala =
    SCALA.some((tell) => tell.test(code)) ||
    [...code.matchAll(SCALA_COMPANIONS)].some(([, name]) => isFree(name)) ||
    (isFree("_") && hasPlaceholder(code)) ||
    hasTuple(code) ||
    hasUncalledMethod(code, bindings);
  const isTypeScript =
    TYPESCRIPT.some((tell) => tell.test(code)) || (isFree("range") && /(?<![\w$.])range\(/.test(code));
  return isScala === isTypeScript ? undefined : isScala ? "scala" : "ts";
}
