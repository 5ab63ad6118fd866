// Tells a save's refusal, which a caller may pass over, from a trap, which ends the worker.

/** The answer, or undefined if the save refuses the question. */
export function attempt<T>(ask: () => T): T | undefined {
  try {
    return ask();
  } catch (error) {
    if (error instanceof WebAssembly.RuntimeError) throw error;
    return undefined;
  }
}
