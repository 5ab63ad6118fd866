// The types that this release added. If this stops compiling, so does a program written against them.
import type {
  Bytes,
  Catalogue,
  Edit,
  Edits,
  FolderFile,
  LensReport,
  NamedFile,
  OpenOptions,
  Overview,
  Patch,
  Preview,
  Problem,
  Reading,
  Saved,
  Section,
  Store,
  Table,
} from "savelens";
import * as savelens from "savelens";

export type {
  BymlDocument,
  CatalogueEntry,
  Display,
  DocumentValue,
  Entry,
  GameDataDocument,
  JsonEntry,
  JsonSaveDocument,
  JsonText,
  Lack,
  MapEntry,
  OodleDocument,
  PackedValue,
  ParsedDocument,
  RawValue,
  ScimitarDocument,
  StoredText,
  StoreFile,
  UnrealDocument,
  ValueForm,
} from "savelens";

type OwnBytes = Uint8Array<ArrayBuffer>;
type Save = savelens.Save;

interface Functions {
  openBlob: (file: Blob, options?: OpenOptions) => Promise<Save>;
  pack: (original: Bytes, payload: Bytes, options?: OpenOptions) => OwnBytes;
  locateStores: (paths: readonly string[]) => { stores: string[]; loose: string[] };
  openStore: (files: readonly FolderFile[]) => Promise<Store>;
  rewriteStore: (
    store: Store,
    replacements: readonly NamedFile[],
  ) => Promise<{ files: FolderFile[]; warnings: string[] }>;
}

interface Methods {
  childLabels: (path?: string) => string[];
  readings: (path: string) => Reading[];
  sections: () => Section[];
  section: (id: string) => Overview;
  tableHead: (id: string) => Table;
  rowDetails: (id: string) => Overview;
  catalogue: (id: string) => Catalogue;
  changed: (id: string) => string[];
  lenses: () => LensReport[];
  problems: () => Problem[];
  download: (id: string) => { name: string; bytes: OwnBytes };
  exportTable: (id: string, format: "csv" | "markdown" | "wikitext") => string;
  report: () => string;
  readAs: (path: string, layout: string) => string[];
  importPayload: (payload: Bytes) => string[];
  apply: (edits: Edits, label?: string) => string[];
  preview: (edits: Edits) => Preview;
  edits: () => Edit[];
  editsJson: () => string;
  patchTo: (other: Save) => Patch;
  original: () => OwnBytes;
  saveAs: (fileName: string) => Saved;
  writeJson: (sink: (piece: OwnBytes) => void, without?: readonly string[]) => void;
}

export const functions: Functions = savelens;
export const methods: Methods = savelens.Save.prototype;
