// The views that are downloaded only once a file is opened.
export { KeptSaves } from "./kept-saves.ts";
export { Library } from "./library.ts";
export { Workspace } from "./workspace.ts";
