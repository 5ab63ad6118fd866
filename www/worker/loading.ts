import { asFailure, type Failure, fail } from "../protocol.ts";

/** Loads a part of Savelens. Whatever goes wrong here is no fault of the user's file. */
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
