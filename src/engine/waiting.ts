type WaitGuard = (wait: () => void) => void;
let guard: WaitGuard | undefined;

/** Lets a shell make the driver's blocking waits interruptible, where the code around them is not. */
export function guardWaits(withGuard: WaitGuard | undefined): void {
  guard = withGuard;
}

export function guarded(wait: () => void): void {
  if (guard) guard(wait);
  else wait();
}

const interruptListeners = new Set<() => void>();

/** For work that Ctrl-C must end, since it skips `finally` blocks. It returns a way to stop listening. */
export function onInterrupt(listener: () => void): () => void {
  interruptListeners.add(listener);
  return () => void interruptListeners.delete(listener);
}

/** The newest listener goes first, as `finally` blocks would. */
export function tellOfInterrupt(): void {
  const listeners = [...interruptListeners].reverse();
  interruptListeners.clear();
  for (const listener of listeners) listener();
}
