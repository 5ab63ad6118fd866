// A lens or a patch that is fetched: one that an attribute names, or one that ships with Savelens.
import { fetchEntry } from "../files.ts";
import { asFailure, type Failure } from "../protocol.ts";
import { type Text, textOf } from "./recognise.ts";

/** How long a save waits for the file, from the request. One that comes later is used then. */
const PATIENCE_MS = 2000;

export class RemoteText {
  readonly host: string;
  file: Text | undefined;
  failure: Failure | undefined;
  /** Settles when the file has come or failed, or is late. It never rejects. */
  readonly worthWaiting: Promise<unknown>;

  /** `settled` is called after each attempt. Nothing of a save is ever part of the request. */
  constructor(
    readonly address: string,
    private readonly settled: (remote: RemoteText) => void,
  ) {
    this.host = hostOf(address);
    const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS));
    this.worthWaiting = Promise.race([this.fetch(), late]);
  }

  async fetch(): Promise<void> {
    this.failure = undefined;
    try {
      const entry = await fetchEntry(this.address);
      const title = new URL(this.address, document.baseURI).searchParams.get("title");
      const { host, address } = this;
      this.file = { name: title ?? entry.path, text: await textOf(entry), host, address };
    } catch (error) {
      this.failure = asFailure(error);
    }
    this.settled(this);
  }
}

export function hostOf(address: string): string {
  try {
    return new URL(address, document.baseURI).host || "this page";
  } catch {
    return address;
  }
}
