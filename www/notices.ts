// The message banner's data, and the interface through which other modules show one.
import type { Entry, Failure } from "./protocol.ts";

export interface Notice {
  tone: "info" | "warning" | "error";
  title?: string;
  text: string;
  /** Further sentences, each on a line of its own. */
  lines?: string[];
  failure?: Failure;
  /** What to send to a maintainer. It has nothing of the save. */
  report?: string;
  /** A file that did not open, and may have a whole copy. */
  damaged?: Entry;
  action?: { label: string; run(): unknown };
}

export interface Notifier {
  tell(notice: Notice | undefined): void;
  /** Tells of a failure, under a title that says what did not happen. */
  report(title: string, error: unknown): void;
}
