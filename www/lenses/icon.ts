// Draws one icon of a lens's sheet. The sheet is a grid of square icons, counted along its rows.
import { html, nothing } from "lit-html";
import { afterRender, type Html } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";

/** Twice the size in the style sheet, for sharp screens. */
const CANVAS_SIDE = 48;

/** `sheet` is a lens's id. Where its picture is missing, or too small, there is no icon. */
export function lensIcon(
  { session }: Workspace,
  icon: { sheet: string; index: number } | null | undefined,
): Html {
  const sheet = icon && session.lenses.iconSheet(icon.sheet);
  if (!sheet) return nothing;
  const { bitmap, size } = sheet;
  const columns = Math.floor(bitmap.width / size);
  if (icon.index >= columns * Math.floor(bitmap.height / size)) return nothing;
  const [left, top] = [(icon.index % columns) * size, Math.floor(icon.index / columns) * size];
  const draw = (canvas: HTMLCanvasElement) => {
    const context = canvas.getContext("2d");
    context?.clearRect(0, 0, CANVAS_SIDE, CANVAS_SIDE);
    context?.drawImage(bitmap, left, top, size, size, 0, 0, CANVAS_SIDE, CANVAS_SIDE);
  };
  return html`<canvas class="lens-icon" aria-hidden="true" width=${CANVAS_SIDE} height=${CANVAS_SIDE}
    ${afterRender(draw)}></canvas>`;
}
