import { onExit } from 'signal-exit';

const pending: (() => void)[] = [];
let stopListening: (() => void) | undefined;

function runPending(): void {
  // Newest first, so that a program is dead before the folder that it writes to is removed.
  for (const action of pending.splice(0).reverse()) {
    try {
      action();
    } catch {
      // One failure must not keep the others from running.
    }
  }
}

/** Runs `action` if the process exits or a signal ends it. Returns a function that cancels this. */
export function atExit(action: () => void): () => void {
  stopListening ??= onExit(runPending);
  pending.push(action);
  return () => {
    const position = pending.indexOf(action);
    if (position >= 0) pending.splice(position, 1);
    if (pending.length > 0) return;
    // While a listener is installed, Ctrl-C has to wait for the event loop.
    stopListening?.();
    stopListening = undefined;
  };
}
