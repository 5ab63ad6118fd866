// An element's part in the article around it: `annotate`, `compact`, `remember` and `read`.
// It opens the remembered save, and keeps the marks following the open one. marks.ts and
// row-menu.ts come with the late views, so a reader with no save fetches neither.
import type { JsonValue } from "../../pkg/src/index.ts";
import { entryOf } from "../files.ts";
import type { OpenSave } from "../open-save.ts";
import { fail, unreadable } from "../protocol.ts";
import type { Session } from "../session.ts";
import type { Shell } from "../views/shell.ts";
import type { Marks } from "./marks.ts";
import type { RowMenu } from "./row-menu.ts";

/** Chromium's, which the DOM's types lack. */
interface PermittedHandle extends FileSystemFileHandle {
  requestPermission?(): Promise<PermissionState>;
}

export class Article {
  /** Under `compact`, whether more than the line is shown. */
  isEditorOpen = false;
  isHidingDone = false;
  isAskingToForget = false;
  marks: Marks | undefined;
  menu: RowMenu | undefined;
  /** Settles once a remembered save is open, or none has been found. */
  #remembered: Promise<void> | undefined;

  constructor(
    readonly element: HTMLElement,
    readonly session: Session,
    private readonly shell: Shell,
  ) {}

  get isCompact(): boolean {
    return this.session.host.isCompact;
  }

  get isAnnotating(): boolean {
    return this.element.isConnected && this.element.hasAttribute("annotate");
  }

  get hasLine(): boolean {
    return this.isCompact || (this.isAnnotating && this.session.save !== undefined);
  }

  /** Whether the line is all that is shown. */
  get isFolded(): boolean {
    const isEditing = this.isEditorOpen && this.session.save !== undefined;
    return this.isCompact && !isEditing && !this.session.isShowingLibrary;
  }

  /** Called with each render, and when the element has been removed. */
  sync(): void {
    const { session, element } = this;
    const { views } = this.shell;
    const save = this.isAnnotating ? session.save : undefined;
    if (save && views) {
      this.marks ??= new views.Marks(element.ownerDocument, session.render);
      this.menu ??= new views.RowMenu(session.render, this.showEditor);
    }
    this.marks?.follow(save, this.isHidingDone);
    for (const type of ["click", "keydown"] as const) {
      if (save) element.ownerDocument.addEventListener(type, this.#onPress);
      else element.ownerDocument.removeEventListener(type, this.#onPress);
    }
    const wantsSave = (this.isAnnotating || this.isCompact) && !element.hasAttribute("src");
    if (wantsSave && element.isConnected && session.host.keepingPolicy === "with-consent")
      this.#remembered ??= session.opener.openRemembered((save) => this.#fitOf(save));
  }

  readonly #onPress = (event: MouseEvent | KeyboardEvent): void => {
    const { workspace } = this.shell;
    if (workspace) this.menu?.press(event, workspace);
  };

  readonly showEditor = (): void => {
    this.isEditorOpen = true;
    this.session.render();
    requestAnimationFrame(() => this.element.scrollIntoView({ block: "nearest" }));
  };

  /** The share of the article's marks that a save has, which is how the article's game is known. */
  async #fitOf(save: OpenSave): Promise<number> {
    const { views } = this.shell;
    const { lens } = this.session.lenses.linked;
    const awaitsLens = lens && !lens.file && save.info.game === null;
    if (!views || !this.isAnnotating || awaitsLens) return 1;
    const { values, lost } = await views.readMarks(this.element.ownerDocument, save);
    if (values.size === 0) return 1;
    // A save may lack a row. If it lacks the very fields and tables, it is of another game.
    const ids = lost.flatMap((path) => /^@[^/]*/.exec(path)?.[0] ?? []);
    const distinct = [...new Set(ids)];
    const known = (await save.read("readMany", distinct)).values;
    const unknown = ids.filter((id) => !known[distinct.indexOf(id)]);
    return 2 * unknown.length > values.size ? 0 : 1 - lost.length / values.size;
  }

  async #openSave(): Promise<OpenSave | undefined> {
    this.sync();
    await this.#remembered;
    return this.session.save;
  }

  async read(paths: readonly string[]): Promise<JsonValue[]> {
    if (!Array.isArray(paths) || paths.some((path) => typeof path !== "string"))
      throw fail("invalid-value", "read takes a list of paths, each a string");
    const found = await (await this.#openSave())?.read("readMany", [...paths]);
    return paths.map((_, index) => found?.values[index]?.value ?? null);
  }

  async lostMarks(): Promise<string[]> {
    const save = await this.#openSave();
    const { views } = this.shell;
    if (!save || !views) throw fail("not-found", "open a save to check the marks against");
    return (await views.readMarks(this.element.ownerDocument, save)).lost;
  }

  /** Reads the open save's file again, through the handle that came with its drop. */
  async update(save: OpenSave, handle: PermittedHandle): Promise<void> {
    const read = async () => {
      try {
        await handle.requestPermission?.();
        return [entryOf(await handle.getFile())];
      } catch (error) {
        // "Update" then asks for the file.
        save.copy.set.origin.handle = undefined;
        throw unreadable(error);
      }
    };
    await this.session.opener.take(read, { handle });
  }

  /** Closes the save, and deletes all that is kept of its game. */
  async forget({ copy }: OpenSave, { isConfirmed = false } = {}): Promise<void> {
    const { session } = this;
    const { game } = copy.about;
    const hasEdits = session.unsavedIn(session.sets).length > 0;
    this.isAskingToForget = !isConfirmed && (hasEdits || session.keeper.hasWorkOf(game));
    if (this.isAskingToForget) return session.render();
    this.isEditorOpen = false;
    session.discard();
    await session.keeper.forgetGame(game);
  }
}
