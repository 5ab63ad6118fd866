/** Filled in by the bundler. */
declare const GAMES: import("../pkg/src/types.ts").GameInfo[];
declare const LENSES: { title: string; text: string }[];
declare const OFFLINE: boolean;

declare module "*.css" {
  const text: string;
  export default text;
}
