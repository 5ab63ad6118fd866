// Marks a failure to load a part of Savelens as ours, so that the page does not blame the user's file.
import { asFailure, type Failure, fail } from "../protocol.ts";

export async function loaded<T>(part: string, load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const cause = asFailure(error);
    // The package words the lack of WebAssembly itself.
    const isWorded = error instanceof Error && "reason" in error;
    const failure = isWorded
      ? cause
      : fail("network", `${part} could not be loaded (${cause.message})`);
    throw { ...failure, isOurs: true } satisfies Failure;
  }
}
