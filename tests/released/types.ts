// The package's released types. If this stops compiling, so does a program written against them.
import type {
  Attached,
  Bytes,
  Change,
  Check,
  Details,
  Field,
  Found,
  GameInfo,
  Info,
  InputValue,
  JsonValue,
  Layer,
  OpenOptions,
  Overview,
  Row,
  SaveDocument,
  Saved,
  Step,
  Summary,
  TableRow,
} from "savelens";
import * as savelens from "savelens";

export type {
  Action,
  Attached,
  Bytes,
  Cell,
  Change,
  ChangeKind,
  Check,
  Choice,
  Code,
  Column,
  CompanionKind,
  Control,
  Counter,
  Details,
  Feature,
  Field,
  Found,
  GameInfo,
  Hint,
  Info,
  InputValue,
  JsonValue,
  Kind,
  Layer,
  Link,
  Location,
  OpenOptions,
  Overview,
  Picture,
  Plain,
  Raster,
  Row,
  SaveDocument,
  Saved,
  SavelensError,
  Step,
  Summary,
  Table,
  TableRow,
  Warning,
} from "savelens";

type OwnBytes = Uint8Array<ArrayBuffer>;
type Save = savelens.Save;

interface Functions {
  default: (source?: URL | string | Bytes | WebAssembly.Module) => Promise<void>;
  init: (source?: URL | string | Bytes | WebAssembly.Module) => Promise<void>;
  Save: new (bytes: Bytes, options?: OpenOptions) => Save;
  open: (bytes: Bytes, options?: OpenOptions) => Save;
  parse: (bytes: Bytes, options?: OpenOptions) => SaveDocument;
  write: (document: SaveDocument | string | Bytes) => OwnBytes;
  unpack: (bytes: Bytes, options?: OpenOptions) => OwnBytes;
  games: () => GameInfo[];
  checkFileSize: (bytes: number) => void;
  memoryBytes: () => number;
}

interface Methods {
  free: () => void;
  info: () => Info;
  check: () => Check;
  get: (path: string) => JsonValue;
  children: (path?: string, start?: number, count?: number) => Row[];
  row: (path: string) => Row;
  details: (path: string) => Details;
  bytes: (path: string) => OwnBytes;
  search: (query: string, limit?: number) => Row[];
  searchInSteps: (query: string | null) => Generator<Found, void>;
  diff: (other: Save, limit?: number) => Change[];
  fields: () => Field[];
  overview: () => Overview;
  table: (id: string) => TableRow[];
  layers: () => Layer[];
  summary: () => Summary;
  payload: (start?: number, count?: number) => OwnBytes;
  payloadBytes: () => number;
  span: (path: string) => [number, number] | null;
  locate: (offset: number) => string | null;
  set: (path: string, value: InputValue | Bytes) => string[];
  setTyped: (path: string, typed: string) => string[];
  insert: (path: string, value?: InputValue) => string[];
  duplicate: (path: string) => string[];
  remove: (path: string) => string[];
  reset: (path: string) => string[];
  run: (action: string, input?: string) => string[];
  exportNode: (path: string) => string;
  importNode: (path: string, document: JsonValue | Bytes) => string[];
  changes: () => Step[];
  revert: (index: number) => void;
  undo: () => boolean;
  redo: () => boolean;
  attach: (file: Bytes) => Attached;
  partnerName: (fileName: string) => string | null;
  missingPartner: () => string | null;
  toBytes: () => OwnBytes;
  save: () => Saved;
  writeJson: (sink: (piece: OwnBytes) => void) => void;
  toDocument: () => SaveDocument;
}

export const functions: Functions = savelens;
export const methods: Methods = savelens.Save.prototype;
export const options: OpenOptions = { companions: [new Uint8Array()], size: 1 };
