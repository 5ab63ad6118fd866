// The <save-lens> custom element: its attributes, methods, events and drag and drop. It owns one
// `Session`, and renders it into its shadow root. The site is this element on a page.
import { render } from "lit-html";
import type { JsonValue } from "../pkg/src/index.ts";
import { Article } from "./article/article.ts";
import { droppedEntries, droppedHandle, entryOf, fetchEntry } from "./files.ts";
import type { TakeOptions } from "./opening.ts";
import { asFailure, baseName, type Entry } from "./protocol.ts";
import { Session } from "./session.ts";
import { css } from "./styles/index.ts";
import { Shell } from "./views/shell.ts";

const styles = new CSSStyleSheet();
styles.replaceSync(css);

const prefersDark = matchMedia("(prefers-color-scheme: dark)");

/** After these events, another tab may have changed what is kept. */
const OTHER_TAB_SIGNS = ["focus", "storage"];

function throwAsError(error: unknown): never {
  const failure = asFailure(error);
  throw Object.assign(new Error(failure.message), failure);
}

function carriesFiles({ dataTransfer }: DragEvent): boolean {
  return dataTransfer?.types.includes("Files") ?? false;
}

export class SaveLens extends HTMLElement {
  static observedAttributes = [
    "src",
    "path",
    "theme",
    "readonly",
    "names",
    "lens",
    "patch",
    "name",
    "remember",
    "annotate",
    "compact",
    "check",
  ];

  readonly #root = this.attachShadow({ mode: "open" });
  readonly #session: Session;
  readonly #shell: Shell;
  readonly #article: Article;
  readonly #resizes = new ResizeObserver(() => this.#requestRender());
  #isRenderDue = false;
  #isLive = false;
  #hasSeenIntent = false;
  #loadedSrc: string | null = null;

  constructor() {
    super();
    const element = this;
    this.#session = new Session({
      render: () => this.#requestRender(),
      emit: (type, detail) =>
        this.dispatchEvent(
          new CustomEvent(`savelens-${type}`, { detail, bubbles: true, composed: true }),
        ),
      loadViews: () => this.#prepare(),
      opened: () => this.#shell.reset(this.getAttribute("path")),
      receive: async (entries, isDropped) =>
        (await this.#shell.shownWorkspace?.receive(
          entries,
          isDropped && !this.#article.isFolded,
        )) ?? false,
      get hasArticleLine() {
        return element.#article.hasLine;
      },
      get isCompact() {
        return element.hasAttribute("compact");
      },
      get isReadOnly() {
        return element.hasAttribute("readonly");
      },
      get keepingPolicy() {
        if (element.hasAttribute("data-site")) return "by-default";
        return element.hasAttribute("remember") ? "with-consent" : "never";
      },
      get namesUrl() {
        return element.getAttribute("names");
      },
    });
    this.#shell = new Shell(this.#session);
    this.#article = new Article(this, this.#session, this.#shell);
    this.#root.adoptedStyleSheets = [styles];
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const)
      this.addEventListener(type, (event) => this.#onDrag(event));
    for (const type of ["pointermove", "focusin"]) this.addEventListener(type, this.#onIntent);
  }

  /** Opens a save, or several files together. It rejects with an error that has a `code`. */
  async open(file: Blob | Iterable<Blob>): Promise<void> {
    const files = Symbol.iterator in file ? [...file] : [file];
    const failure = await this.#session.opener.take(files.map((blob) => entryOf(blob)));
    if (failure) throwAsError(failure);
  }

  /** The values at these paths, with `null` for one that the save lacks, or if none is open. */
  read(paths: readonly string[]): Promise<JsonValue[]> {
    return this.#article.read(paths).catch(throwAsError);
  }

  /** For an article's author: the paths of the document's marks that the open save lacks. */
  checkMarks(): Promise<string[]> {
    return this.#article.lostMarks().catch(throwAsError);
  }

  /** Loads all of Savelens ahead of need, and resolves to the bytes of memory that its worker holds. */
  async preload(): Promise<number> {
    const { call } = this.#session.worker;
    const parts = [call("memoryBytes"), call("fetchAllData"), this.#prepare()] as const;
    const [bytes] = await Promise.all(parts);
    return bytes;
  }

  /** The worker starts while the views are on their way. If it cannot, its next call says so. */
  async #prepare(): Promise<void> {
    this.#session.worker.call("warmUp").catch(() => {});
    const views = await this.#shell.loadViews();
    if (!this.#root.adoptedStyleSheets.includes(views.styles))
      this.#root.adoptedStyleSheets = [styles, views.styles];
  }

  /** Starts the download at the first sign that the reader means to open a save. */
  readonly #onIntent = (): void => {
    if (this.#hasSeenIntent) return;
    this.#hasSeenIntent = true;
    this.#prepare().catch(() => {});
  };

  readonly #onDragIntoPage = (event: DragEvent): void => {
    if (carriesFiles(event)) this.#onIntent();
  };

  /** Whether there are edits that have not been downloaded. */
  get unsaved(): boolean {
    return this.#session.sets.some((set) => set.copies.some((copy) => copy.hasUnsavedEdits));
  }

  connectedCallback(): void {
    if (this.#isLive) return;
    this.#isLive = true;
    this.#resizes.observe(this);
    window.addEventListener("beforeunload", this.#warnOfUnsavedEdits);
    window.addEventListener("dragenter", this.#onDragIntoPage, { capture: true });
    prefersDark.addEventListener("change", this.#session.render);
    for (const type of OTHER_TAB_SIGNS) window.addEventListener(type, this.#refreshKept);
    this.#refreshKept();
    this.#session.keeper.update();
    this.#session.restore();
    this.#loadSrc();
  }

  disconnectedCallback(): void {
    // Moving an element disconnects it too, and must not cost it its worker.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#isLive = false;
      this.#resizes.disconnect();
      window.removeEventListener("beforeunload", this.#warnOfUnsavedEdits);
      window.removeEventListener("dragenter", this.#onDragIntoPage, { capture: true });
      prefersDark.removeEventListener("change", this.#session.render);
      for (const type of OTHER_TAB_SIGNS) window.removeEventListener(type, this.#refreshKept);
      this.#article.sync();
      this.#session.keeper.release();
      this.#session.suspend();
    });
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "src" && this.#isLive) this.#loadSrc();
    if (name === "lens" || name === "patch") this.#session.lenses.link(name, value);
    if (name === "remember" && this.#isLive) this.#refreshKept();
    if (name === "path" && value !== null) this.#shell.workspace?.showInTree(value);
    this.#requestRender();
  }

  readonly #refreshKept = (): void => {
    this.#session.keeper.refresh();
  };

  #loadSrc(): void {
    const src = this.getAttribute("src");
    if (src && (src !== this.#loadedSrc || !this.#session.save))
      this.#session.opener.take(() => this.#fetchSave(src), { isExample: true });
    this.#loadedSrc = src;
  }

  /** A wiki renames what is uploaded, and the game wants its own name back. */
  async #fetchSave(src: string): Promise<Entry[]> {
    const entry = await fetchEntry(src);
    return [{ ...entry, path: baseName(this.getAttribute("name") ?? "") || entry.path }];
  }

  readonly #warnOfUnsavedEdits = (event: BeforeUnloadEvent): void => {
    if (this.#session.unsavedIn(this.#session.sets).length === 0) return;
    event.preventDefault();
    // Chrome before 119 asks only if this is set.
    event.returnValue = true;
  };

  #onDrag(event: DragEvent): void {
    if (!event.dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    const isOver = event.type === "dragenter" || event.type === "dragover";
    if (event.type === "drop") this.#takeDropped(event.dataTransfer);
    if (isOver !== this.#shell.isDropTarget) this.#requestRender();
    this.#shell.isDropTarget = isOver;
  }

  #takeDropped(dataTransfer: DataTransfer): void {
    const options: TakeOptions = { isDropped: true };
    // A browser may ask the user about a handle, so the save does not wait for one.
    if (this.hasAttribute("remember")) {
      droppedHandle(dataTransfer).then((handle) => {
        options.handle = handle;
      });
    }
    this.#session.opener.take(droppedEntries(dataTransfer), options);
  }

  #requestRender(): void {
    if (this.#isRenderDue) return;
    this.#isRenderDue = true;
    queueMicrotask(() => {
      this.#isRenderDue = false;
      if (!this.#isLive) return;
      const theme = this.getAttribute("theme");
      const isDark = theme === "dark" || (theme !== "light" && prefersDark.matches);
      this.#article.sync();
      render(this.#shell.render(isDark, this.#article), this.#root);
    });
  }
}

// A page may well load the script twice.
if (!customElements.get("save-lens")) customElements.define("save-lens", SaveLens);

declare global {
  interface HTMLElementTagNameMap {
    "save-lens": SaveLens;
  }
}
