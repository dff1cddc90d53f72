import { writeSync } from "node:fs";
import { extname } from "node:path";
import type { Bindings } from "../bindings.js";
import { PASTED_PROMPT, withoutPrompts } from "../transcript/marks.js";
import type { Language } from "./language.js";
import { scala } from "./scala/index.js";
import { languageTold } from "./tells.js";
import { typescript } from "./typescript/index.js";

const LANGUAGES = [typescript, scala];
const BY_EXTENSION: Record<string, Language> = {
  ".scala": scala,
  ".sc": scala,
  ".ts": typescript,
  ".mts": typescript,
  ".js": typescript,
  ".mjs": typescript,
};

export const languageOfFile = (file: string): Language | undefined => BY_EXTENSION[extname(file)];

export const languageNamed = (name: string | undefined): Language | undefined =>
  LANGUAGES.find((language) => language.name === name);

/** Which language the prompt is in. Unless it is pinned, an input that only the other could be changes it. */
export class LanguageChoice {
  current: Language;
  isPinned: boolean;
  /** Whether a change is announced. */
  announces = true;

  constructor(
    private readonly bindings: () => Bindings,
    pinned: Language | undefined,
  ) {
    [this.current, this.isPinned] = [pinned ?? typescript, pinned !== undefined];
  }

  /** An input without its pasted prompts, and its language. Nothing changes. */
  read(input: string): { language: Language; source: string } {
    const pasted = languageNamed(PASTED_PROMPT.exec(input)?.[1]);
    const source = withoutPrompts(input);
    const told = this.isPinned ? undefined : (pasted ?? languageNamed(languageTold(source, this.bindings())));
    return { language: told ?? this.current, source };
  }

  /** As `read`, and the prompt goes over to that language. */
  adopt(input: string): { language: Language; source: string } {
    const { language, source } = this.read(input);
    // Straight to the descriptor, so that it is no part of a transcript, whose prompts show the change.
    if (language !== this.current && this.announces)
      writeSync(
        process.stderr.fd,
        `Switched to ${language === scala ? "Scala" : "TypeScript"}. Type :lang ${this.current.name} to go back.\n`,
      );
    this.current = language;
    return { language, source };
  }

  /** Runs something with a language pinned, and then goes back. */
  async pinning<Result>(language: Language, run: () => Promise<Result>): Promise<Result> {
    const before = { current: this.current, isPinned: this.isPinned };
    Object.assign(this, { current: language, isPinned: true });
    try {
      return await run();
    } finally {
      Object.assign(this, before);
    }
  }

  /** Runs a file in the language of its extension, if that names one. */
  forFile<Result>(file: string, run: () => Promise<Result>): Promise<Result> {
    const language = languageOfFile(file);
    return language ? this.pinning(language, run) : run();
  }
}
