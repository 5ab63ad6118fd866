export { LensStore as Shelf } from "./lens-store.ts";
