// Fills in an article's marks from the open save, and puts them back when there is none.
//
// | The author writes | Savelens sets |
// | `data-savelens-value="PATH"` | The element's text |
// | `data-savelens-done="PATH"` | `data-savelens-state`, `tabindex`, and `hidden` on request |
// | A table or a list around such rows | `data-savelens-count`, such as "3 of 8 done" |
//
// Nothing of a save enters the document as markup. All marks are read in one call to the worker.
import type { ManyValues } from "../../pkg/src/save.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure } from "../protocol.ts";
import { showNumber } from "../views/numbers.ts";
import { cellText } from "../views/values.ts";

const VALUE = "data-savelens-value";
const DONE = "data-savelens-done";
const STATE = "data-savelens-state";
const COUNT = "data-savelens-count";
/** In a script or a style sheet, a save's text would be code. */
const MARKS = `:is([${VALUE}], [${DONE}]):not(script, style)`;
/** The browser lays out all that changes in a frame in one task, which must stay short. */
const CHANGES_A_FRAME = 250;

interface MarkValue {
  text: string | undefined;
  done: boolean;
}

/** What an element had before it was filled in. */
interface Before {
  /** Only those that have been changed. It is null where there was none. */
  attributes: Map<string, string | null>;
  children?: Node[];
}

function pathsOf(elements: Element[], attribute: string): string[] {
  return elements.flatMap((element) => element.getAttribute(attribute)?.trim() ?? []);
}

/** Reads what the document's marks name. */
export async function readMarks(root: Document, save: OpenSave) {
  const elements = [...root.querySelectorAll(MARKS)];
  const paths = [...new Set([...pathsOf(elements, VALUE), ...pathsOf(elements, DONE)])];
  const { columns, values: found } = await save.read("readMany", paths);
  const values = new Map<string, MarkValue | null>();
  for (const [index, path] of paths.entries()) {
    const value = found[index];
    values.set(path, value ? { text: textOf(value, columns), done: value.done } : null);
  }
  return { elements, values, lost: paths.filter((path) => !values.get(path)) };
}

/** A list or a struct has no text. */
function textOf(
  { value, cell, column }: NonNullable<ManyValues["values"][number]>,
  columns: ManyValues["columns"],
): string | undefined {
  const shownAs = column === null ? undefined : columns[column];
  if (cell && shownAs) return cellText(shownAs, cell);
  if (cell?.name) return cell.name;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (typeof value === "number") return showNumber(value);
  return typeof value === "string" ? value : undefined;
}

/** An animation frame's callback runs before that frame's layout, and so would be too early. */
function afterNextFrame(): Promise<void> {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

function holdsMarks(node: Node): boolean {
  return node instanceof Element && (node.matches(MARKS) || node.querySelector(MARKS) !== null);
}

export class Marks {
  /** The paths that the open save lacks. */
  lost: string[] = [];
  /** How many paths it has. */
  found = 0;
  /** How many rows have a state. */
  rows = 0;
  #save: OpenSave | undefined;
  #isHidingDone = false;
  /** The save's revision at the last reading. It is undefined if the document has changed since. */
  #revision: number | undefined;
  #isReading = false;
  /** How many marks have changed since the last frame. */
  #changes = 0;
  readonly #before = new Map<Element, Before>();
  readonly #observer = new MutationObserver((records) => this.#noticed(records));

  constructor(
    private readonly root: Document,
    private readonly filled: () => void,
  ) {}

  /** Brings the marks up to date, if anything has changed. */
  follow(save: OpenSave | undefined, isHidingDone: boolean): void {
    if (save !== this.#save || isHidingDone !== this.#isHidingDone) this.#revision = undefined;
    if (save && !this.#save) {
      const attributeFilter = [VALUE, DONE];
      this.#observer.observe(this.root, { subtree: true, childList: true, attributeFilter });
    }
    if (!save && this.#save) {
      this.#observer.disconnect();
      for (const element of this.#before.keys()) this.#restore(element);
      this.rows = 0;
      this.lost = [];
    }
    this.#save = save;
    this.#isHidingDone = isHidingDone;
    this.#fill();
  }

  #noticed(records: MutationRecord[]): void {
    const isOfMarks = ({ type, addedNodes, removedNodes }: MutationRecord) =>
      type === "attributes" || [...addedNodes, ...removedNodes].some(holdsMarks);
    if (!records.some(isOfMarks)) return;
    this.#revision = undefined;
    this.#fill();
  }

  async #fill(): Promise<void> {
    const save = this.#save;
    if (!save || this.#isReading || this.#revision === save.revision) return;
    this.#revision = save.revision;
    this.#isReading = true;
    try {
      const { elements, values, lost } = await readMarks(this.root, save);
      await this.#apply(save, elements, values);
      if (save === this.#save) {
        this.lost = lost;
        this.found = values.size - lost.length;
      }
    } catch (error) {
      // The next render asks again, by which time a new worker has the save.
      if (["cancelled", "crashed"].includes(asFailure(error).code)) this.#revision = undefined;
      if (save === this.#save) return;
    } finally {
      this.#isReading = false;
    }
    // This renders, and so fills them again if more has changed meanwhile.
    this.filled();
  }

  async #apply(save: OpenSave, elements: Element[], values: Map<string, MarkValue | null>) {
    const stale = new Set(this.#before.keys());
    const counts = new Map<Element, { done: number; all: number }>();
    const valueAt = (element: Element, attribute: string) =>
      element.hasAttribute(attribute) && values.get(element.getAttribute(attribute)?.trim() ?? "");
    let rows = 0;
    this.#changes = 0;
    for (const element of elements) {
      if (this.#changes >= CHANGES_A_FRAME && !this.root.hidden) {
        this.#changes = 0;
        await afterNextFrame();
      }
      if (save !== this.#save) return;
      stale.delete(element);
      const [shown, row] = [valueAt(element, VALUE), valueAt(element, DONE)];
      this.#setText(element, shown ? shown.text : undefined);
      this.#setState(element, row ? row.done : undefined);
      if (!row) continue;
      rows += 1;
      const list = element.parentElement?.closest("table, ul, ol");
      const { done = 0, all = 0 } = (list && counts.get(list)) ?? {};
      if (list) counts.set(list, { done: done + Number(row.done), all: all + 1 });
    }
    for (const [list, { done, all }] of counts) {
      stale.delete(list);
      this.#set(list, COUNT, `${showNumber(done)} of ${showNumber(all)} done`);
    }
    for (const element of stale) this.#restore(element);
    this.rows = rows;
  }

  #setState(element: Element, isDone: boolean | undefined): void {
    const hasState = isDone !== undefined;
    const state = isDone ? "done" : "missing";
    if (hasState && element.getAttribute(STATE) !== state) this.#changes += 1;
    this.#set(element, STATE, hasState ? state : undefined);
    // So that the keyboard reaches the row's menu.
    this.#set(element, "tabindex", hasState ? "0" : undefined);
    this.#set(element, "hidden", isDone && this.#isHidingDone ? "" : undefined);
  }

  #beforeOf(element: Element): Before {
    const before = this.#before.get(element) ?? { attributes: new Map() };
    this.#before.set(element, before);
    return before;
  }

  /** With no value, the attribute is the author's again. */
  #set(element: Element, name: string, value: string | undefined): void {
    const { attributes } = this.#beforeOf(element);
    const now = element.getAttribute(name);
    if (!attributes.has(name)) {
      if (value === undefined) return;
      attributes.set(name, now);
    }
    const wanted = value ?? attributes.get(name) ?? null;
    if (value === undefined) attributes.delete(name);
    if (wanted === null) element.removeAttribute(name);
    else if (wanted !== now) element.setAttribute(name, wanted);
  }

  /** With no text, the content is the author's again. */
  #setText(element: Element, text: string | undefined): void {
    const before = this.#beforeOf(element);
    if (text === undefined) {
      if (before.children) element.replaceChildren(...before.children);
      before.children = undefined;
    } else if (!before.children || element.textContent !== text) {
      before.children ??= [...element.childNodes];
      element.replaceChildren(text);
      this.#changes += 1;
    }
  }

  #restore(element: Element): void {
    this.#setText(element, undefined);
    for (const name of this.#beforeOf(element).attributes.keys())
      this.#set(element, name, undefined);
    this.#before.delete(element);
  }
}
