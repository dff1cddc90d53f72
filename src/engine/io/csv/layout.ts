// Works out from a file's first text how it is laid out: its dialect, what stands above its header, and the header.
import { preview } from "../../values/format.js";
import { linesWithEnds } from "../lines.js";
import { isNumeral } from "./cells.js";
import { fieldsOf, RowJoiner, type CsvRow, type Dialect } from "./dialect.js";
import type { CsvOptions } from "./options.js";

export interface Layout {
  readonly dialect: Dialect;
  readonly skippedLines: number;
  /** The header's cells as they stand, or none. */
  readonly header: readonly string[];
  /** The rows below it, as far as the text goes. */
  readonly sample: readonly string[][];
}

type Cells = CsvRow & { readonly cells: string[] };
type Remark = (remark: string) => void;

/** A comma is the likeliest to be in the values by chance, so it wins no tie. */
const SEPARATORS = ["\t", ";", "|", ","];
const SNIFFED_LINES = 300;
const MAX_TITLE_ROWS = 50;

// eslint-disable-next-line no-control-regex
export const isBlank = (cell: string): boolean => cell === "" || /^[\s\x1a]+$/.test(cell);
const filledCount = ({ cells }: Cells): number => cells.filter((cell) => !isBlank(cell)).length;

function rowsOf(lines: readonly string[], dialect: Dialect, spansLines: boolean = true): Cells[] {
  let joiner = new RowJoiner(dialect);
  return lines.flatMap((line, index) => {
    if (!spansLines) joiner = Object.assign(new RowJoiner(dialect), { lineCount: index });
    const row = joiner.push(line) ?? (spansLines ? undefined : joiner.finish());
    return row ? [{ ...row, cells: fieldsOf(row.text, dialect) }] : [];
  });
}

/** The commonest of some counts, and how often it comes. A tie goes to the greater. */
function commonest(counts: readonly number[]): [count: number, times: number] {
  const times = new Map<number, number>();
  for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [0, 0];
}

/** How well a dialect explains the lines: by the rows that it gives one width, from the first of them down. */
function fitOf(lines: readonly string[], dialect: Dialect): number {
  const rows = rowsOf(lines, dialect).filter(({ text }) => !isBlank(text));
  const [width, times] = commonest(rows.map(({ cells }) => cells.length).filter((length) => length > 1));
  const first = rows.findIndex(({ cells }) => cells.length === width);
  if (first < 0) return 0;
  // One column of decimal commas is not two columns under a title.
  const isChance = times < 2 || 2 * times < rows.length - first || rows[first].cells.every(isNumeral);
  if (rows[0].cells.length === 1 && isChance && (dialect.separator !== "\t" || times < 2)) return 0;
  const strays = rows.filter(({ cells }) => cells.some((cell) => cell.endsWith(dialect.quote || "\n"))).length;
  return times - strays / (2 * rows.length);
}

/** Whether most lines have a space after each separator. An empty or a quoted field shows nothing either way. */
function isPadded(lines: readonly string[], separator: string, quote: string): boolean {
  const outsideQuotes = (line: string): string =>
    quote
      ? line
          .split(quote)
          .filter((_, i) => i % 2 === 0)
          .join(quote)
      : line;
  const telling = lines
    .map((line) =>
      outsideQuotes(line)
        .split(separator)
        .slice(1)
        .filter((cell) => !isBlank(cell) && cell[0] !== quote),
    )
    .filter(({ length }) => length > 0);
  return 2 * telling.filter((cells) => cells.every((cell) => /^\s/.test(cell))).length > telling.length;
}

function findDialect(lines: readonly string[], declared: string | undefined, options: CsvOptions): Dialect {
  const { quote = '"', comment = "", trim } = options;
  const start = lines.slice(0, SNIFFED_LINES);
  const given = options.separator ?? declared;
  const candidates = (given === undefined ? SEPARATORS : [given]).map((separator): Dialect => {
    const pads = trim ?? isPadded(start, separator, quote);
    return { separator, quote, escape: options.escape ?? quote, comment, trimsStart: pads, trimsEnd: pads };
  });
  // A title's lone quote would swallow the rows below it.
  const skips = quote && start[0]?.split(quote).length % 2 === 0 ? [0, 1] : [0];
  const fits = candidates.map((candidate) =>
    Math.max(...skips.map((skipped) => fitOf(start.slice(skipped), candidate))),
  );
  const plain = { ...candidates[0], separator: "", trimsStart: trim ?? false, trimsEnd: trim ?? false };
  const dialect = given !== undefined || Math.max(...fits) > 0 ? candidates[fits.indexOf(Math.max(...fits))] : plain;
  if (options.escape !== undefined || !quote || !lines.some((line) => line.includes(`\\${quote}`))) return dialect;

  const backslashed = { ...dialect, escape: "\\" };
  const faults = (one: Dialect): number => {
    const rows = rowsOf(lines, one);
    const [, regular] = commonest(rows.map(({ cells }) => cells.length));
    return rows.filter(({ problem }) => problem).length - regular;
  };
  return faults(backslashed) < faults(dialect) ? backslashed : dialect;
}

const hasNumbers = ({ cells }: Cells): boolean => cells.some(isNumeral);

const isTakenForHeader = ({ line }: Cells): string =>
  `line ${line} is taken for the header, and what is above it for a title. If that is wrong, pass skipLines.`;

/** One column is no wider than its title. Its header is known only by numbers below it, and a gap or a comment above. */
function headerOfOneColumn(rows: readonly Cells[]): Cells | undefined {
  const first = rows.findIndex(hasNumbers);
  if (first < 2 || first > MAX_TITLE_ROWS || !rows.slice(first).every(hasNumbers)) return undefined;
  const [above, header] = rows.slice(first - 2);
  return header.line > above.line + 1 || above.text.startsWith("#") ? header : undefined;
}

/** The line that the table starts at: the first that is as wide as the table, and has more than a title has. */
function findTop(lines: readonly string[], dialect: Dialect, remark: Remark): number {
  const filled = (rows: Cells[]): Cells[] => rows.filter((row) => filledCount(row) > 0);
  const rows = filled(rowsOf(lines.slice(0, SNIFFED_LINES), dialect));
  // A title may have a lone quote, which would swallow the table.
  const isSwallowed = rows.length === 0 || rows.slice(0, MAX_TITLE_ROWS).some(({ problem }) => problem);
  const all = isSwallowed ? filled(rowsOf(lines.slice(0, SNIFFED_LINES), dialect, false)) : rows;
  const lengthOf = ({ cells }: Cells): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  const [width] = commonest(all.map(lengthOf).filter((length) => length > 1));
  const index = all
    .slice(0, MAX_TITLE_ROWS)
    .findIndex((row) => lengthOf(row) >= width && 2 * filledCount(row) >= width);
  if (index <= 0) {
    const header = width === 0 ? headerOfOneColumn(all) : undefined;
    if (header) remark(isTakenForHeader(header));
    return (header ?? all[0])?.line ?? 1;
  }

  const [titles, top] = [all.slice(0, index), all[index]];
  const isSetApart = top.line > titles.at(-1)!.line + 1;
  const areBare = titles.every((row) => filledCount(row) === 1);
  // A row of numbers is no header, so the short row above it is one.
  if (hasNumbers(top) && !(areBare && (isSetApart || titles.at(-1)!.cells.length === 1)))
    return (titles.findLast((row) => filledCount(row) > 1) ?? titles.at(-1)!).line;
  if (!isSetApart && !all.slice(index + 1).some(hasNumbers) && !(areBare && width > 2)) remark(isTakenForHeader(top));
  return top.line;
}

/** Years, and the numbers that pandas gives to columns with no names, are numbers that headers do have. */
const looksLikeData = (cells: readonly string[]): boolean =>
  cells.some((cell) => isNumeral(cell) && !/^(19|20)\d\d$/.test(cell)) && !/^,?0,1(,\d+)*$|^,0$/.test(cells.join());

export function findLayout(text: string, isWhole: boolean, options: CsvOptions, remark: Remark): Layout {
  const all = linesWithEnds(text);
  if (!isWhole) all.pop();
  let above = Math.min(options.skipLines ?? 0, all.length);
  const declared = /^"?sep=(.)"?[,;\t]*\s*$/i.exec(all[above] ?? "")?.[1];
  if (declared) above++;
  const dialect = findDialect(all.slice(above), declared, options);
  if (options.skipLines === undefined && (options.header ?? !options.columns))
    above += findTop(all.slice(above), dialect, remark) - 1;

  const rows = rowsOf(all.slice(above), dialect).filter((row) => filledCount(row) > 0);
  const sample = rows.filter(({ problem }) => !problem).map(({ cells }) => cells);
  const [first] = rows;
  const isData = first && options.header === undefined && !options.columns && looksLikeData(first.cells);
  if (isData)
    remark(
      `the first row, ${preview(first.text)}, has numbers, so it is taken for a record. To say which it is, pass header: true or false.`,
    );
  if (!first || isData || !(options.header ?? !options.columns))
    return { dialect, skippedLines: Math.max(above, options.skipLines ?? 0), header: [], sample };
  const skippedLines = above + first.line + (first.text.match(/\r\n?|\n/g)?.length ?? 0);
  return { dialect, skippedLines, header: first.cells, sample: sample.slice(first.problem ? 0 : 1) };
}
