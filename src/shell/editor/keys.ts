/** The keys that the editor acts on itself, by the bytes that terminals send. All others go to the line's own editing. */
const KEYS = {
  enter: ["\n"],
  newLine: ["\x1b\n"],
  tab: ["\t"],
  up: ["\x1b[A", "\x1bOA", "\x10"],
  down: ["\x1b[B", "\x1bOB", "\x0e"],
  left: ["\x1b[D", "\x1bOD", "\x02"],
  right: ["\x1b[C", "\x1bOC", "\x06"],
  backspace: ["\x7f", "\b"],
  delete: ["\x1b[3~"],
  searchBack: ["\x12"],
  searchForth: ["\x13"],
  escape: ["\x1b", "\x07"],
  undo: ["\x1f"],
  clear: ["\x0c"],
  cancel: ["\x03"],
  end: ["\x04"],
  suspend: ["\x1a"],
  // Node's redo would bring back another line's text.
  nothing: ["\x1e"],
} satisfies Record<string, string[]>;

export type KeyName = keyof typeof KEYS;

export const nameOfKey = (bytes: string): KeyName | undefined =>
  (Object.keys(KEYS) as KeyName[]).find((name) => KEYS[name].includes(bytes));
