// What we use of zip.js. It is bundled as a file of its own, and loaded for the first zip.
import { configure } from "@zip.js/zip.js/lib/zip-core-native.js";

// We are in a worker already, and a site's policy need not allow it to start more.
configure({ useWebWorkers: false });

export {
  BlobReader,
  BlobWriter,
  ERR_EOCDR_NOT_FOUND,
  ERR_INVALID_CRC32,
  ERR_INVALID_UNCOMPRESSED_SIZE,
  ERR_SPLIT_ZIP_FILE,
  ERR_UNSUPPORTED_COMPRESSION,
  ZipReader,
  ZipWriter,
} from "@zip.js/zip.js/lib/zip-core-native.js";
