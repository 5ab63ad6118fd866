/** Filled in by the bundler. */
declare const GAMES: import("../pkg/src/types.ts").GameInfo[];
declare const LENSES: import("./lenses/lens-file.ts").Shipped[];
declare const OFFLINE: boolean;

declare module "*.css" {
  const text: string;
  export default text;
}
