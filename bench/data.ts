// The benchmark's input: the same bytes on every machine.
import { appendFileSync, existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { JavaRandom } from "../src/engine/random/java-random.js";

const ALPHABETS = ["etaoinshrdlu", "абвгдеклмнорст", "αβγδεικλμνοπ", "山川田人口日月木火水"];
const LINES_PER_WRITE = 20_000;

function writeFiles(folder: string, scale: number): void {
  const random = new JavaRandom(1);
  const below = (bound: number): number => random.nextInt(bound);
  /** A few small numbers take most of the draws. */
  const popular = (bound: number): number => Math.floor(bound * random.nextDouble() ** 6);
  const wordIn = (letters: string): string =>
    Array.from({ length: 3 + below(10) }, () => letters[below(letters.length)]).join("");
  const words = Array.from({ length: 60_000 }, (_, n) => wordIn(ALPHABETS[n % ALPHABETS.length]));
  const word = (): string => words[popular(words.length)];

  function write(name: string, count: number, lineAt: (n: number) => string): void {
    for (let start = 0; start < count; start += LINES_PER_WRITE) {
      const lines = Array.from({ length: Math.min(LINES_PER_WRITE, count - start) }, (_, i) => lineAt(start + i));
      appendFileSync(join(folder, name), `${lines.join("\n")}\n`);
    }
  }

  const userCount = Math.ceil(100_000 * scale);
  const email = (user: number): string => `user${user}@example.org`;
  write("posts.txt", 600_000 * scale, () => Array.from({ length: 4 + below(14) }, word).join(" "));
  write("users.tsv", userCount, (user) => `${email(user)}\tland${below(60)}`);
  write("visits.tsv", 1_200_000 * scale, (n) =>
    [
      ...[1_700_000_000_000 + 50 * n, email(popular(userCount)), `/${word()}/${below(50)}`, below(24)],
      ...[below(10) === 0 ? 404 : 200, below(90_000), below(4000) / 8, wordIn(ALPHABETS[0])],
    ].join("\t"),
  );
}

/** The folder with the input files, which are written on first use. */
export function dataFolder(scale: number): string {
  const folder = join(tmpdir(), `spark-shell-ts-bench-${scale}`);
  if (existsSync(folder)) return folder;
  const unfinished = `${folder}.unfinished`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished);
  writeFiles(unfinished, scale);
  renameSync(unfinished, folder);
  return folder;
}
