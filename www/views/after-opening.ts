// The views that are downloaded only once a file is opened.
export { Library } from "./library.ts";
export { Workspace } from "./workspace.ts";
