// The icon sheets and map images of lenses, by address.
//
// They are fetched when a lens arrives, all of them and whether or not it fits the save, so that no
// request tells anything of a save. A user's lens is stored with them, and fetches nothing later.
import { fetchEntry } from "../files.ts";
import { asFailure, fail } from "../protocol.ts";
import type { Lens } from "./lens-file.ts";
import { readPicture } from "./pictures.ts";
import type { Text } from "./recognise.ts";

/** An icon sheet and eight map images, as the core allows. */
const MOST_PICTURES = 9;
/** Of one lens's pictures together. A pixel takes four bytes of memory. */
const MOST_PIXELS = 100e6;

/** Picture files by their address, as the lens spells it. */
export type PictureFiles = Record<string, Blob>;

export interface Picture {
  file?: Blob;
  bitmap?: ImageBitmap;
  /** Why it is missing. */
  failure?: string;
}

/** The addresses in a lens's text, which the core may not have checked yet. */
function addressesIn(text: string): string[] {
  try {
    const { icons, mapImages = [] }: Lens = JSON.parse(text);
    const all = [icons, ...mapImages].map((picture) => picture?.image);
    return all.filter((image) => typeof image === "string").slice(0, MOST_PICTURES);
  } catch {
    return [];
  }
}

async function fetchPicture(image: string, lensAddress: string | undefined): Promise<Blob> {
  if (image.startsWith("data:")) {
    // A site's policy may forbid fetching such an address.
    const bytes = atob(image.slice(image.indexOf(",") + 1));
    return new Blob([Uint8Array.from(bytes, (letter) => letter.charCodeAt(0))]);
  }
  const base = lensAddress === undefined ? undefined : new URL(lensAddress, document.baseURI);
  if (!base && !image.startsWith("https://"))
    throw fail("not-found", "only a lens that a page links to can give a relative address");
  const url = new URL(image, base);
  if (url.protocol !== "https:" && url.origin !== base?.origin)
    throw fail("unsupported", "its address is not https");
  return (await fetchEntry(url)).blob;
}

export class LensPictures {
  readonly #pictures = new Map<string, Picture & { ready: Promise<unknown> }>();

  constructor(private readonly changed: () => void) {}

  /** A relative address means something else in each place that a lens is fetched from. */
  #key(lens: Text, image: string): string {
    return /^(https|data):/.test(image) ? image : `${lens.address ?? ""} ${image}`;
  }

  get(lens: Text, image: string): Picture | undefined {
    return this.#pictures.get(this.#key(lens, image));
  }

  /**
   * Reads a lens's pictures, and gives their files. With `stored` it makes no request, and
   * otherwise it fetches those that it does not have. It never fails.
   */
  async load(lens: Text, stored?: PictureFiles): Promise<PictureFiles> {
    const addresses = addressesIn(lens.text);
    const pixels = { left: MOST_PIXELS };
    for (const image of addresses) {
      const known = this.get(lens, image);
      if (known && (!known.failure || stored)) continue;
      const coming =
        stored && !image.startsWith("data:")
          ? storedFile(stored, image)
          : fetchPicture(image, lens.address);
      const picture: Picture = {};
      const ready = this.#read(picture, coming, pixels);
      this.#pictures.set(this.#key(lens, image), Object.assign(picture, { ready }));
    }
    const files: PictureFiles = {};
    for (const image of addresses.filter((image) => !image.startsWith("data:"))) {
      const picture = this.#pictures.get(this.#key(lens, image));
      await picture?.ready;
      if (picture?.file) files[image] = picture.file;
    }
    return files;
  }

  async #read(picture: Picture, coming: Promise<Blob>, pixels: { left: number }): Promise<void> {
    try {
      const file = await coming;
      const bitmap = await readPicture(file);
      if (bitmap.width * bitmap.height > pixels.left) {
        bitmap.close();
        throw fail(
          "limit",
          `a lens's pictures may have ${MOST_PIXELS / 1e6} million pixels in all`,
        );
      }
      pixels.left -= bitmap.width * bitmap.height;
      Object.assign(picture, { file, bitmap });
    } catch (error) {
      picture.failure = asFailure(error).message;
    }
    this.changed();
  }
}

async function storedFile(stored: PictureFiles, image: string): Promise<Blob> {
  const file = stored[image];
  if (file instanceof Blob) return file;
  throw fail("not-found", "it was not stored with the lens; drop the lens again to fetch it");
}
