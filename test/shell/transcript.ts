import { expect } from "vitest";
import { runShell } from "../run-shell.js";

/** Pipes in a transcript's inputs, and expects the very same transcript back. */
export function expectTranscript(
  transcript: string,
  { args = [] as string[], cwd = undefined as string | undefined } = {},
) {
  const inputs = transcript.match(/(?<=^ts> |^ {2}\| ).*/gm)!;
  const { stdout, stderr } = runShell(["--echo", "--keep-going", ...args], { input: inputs.join("\n"), cwd });
  expect(stderr).toBe("");
  expect(stdout.trim()).toBe(transcript.trim());
}
