// Looking into the kept saves' database, and filling it, from a test. These run in the page.

/** Every record, and each file as base64. It is null if there is no database. */
export async function dumpKept() {
  if (!(await indexedDB.databases()).some(({ name }) => name === "savelens-saves")) return null;
  const settled = (request) =>
    new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
  const database = await settled(indexedDB.open("savelens-saves"));
  const transaction = database.transaction(database.objectStoreNames);
  const all = (name) => settled(transaction.objectStore(name).getAll());
  const hashes = settled(transaction.objectStore("files").getAllKeys());
  const [sessions, originals, remembered, blobs] = await Promise.all(
    ["sessions", "originals", "remembered", "files"].map(all),
  );
  const files = {};
  for (const [index, hash] of (await hashes).entries()) {
    const bytes = new Uint8Array(await blobs[index].arrayBuffer());
    files[hash] = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  }
  database.close();
  return { version: database.version, sessions, originals, remembered, files };
}

/** The reverse of `dumpKept`, for a browser that has no such database yet. */
export function seedKept({ version, sessions, originals, remembered, files }) {
  const opening = indexedDB.open("savelens-saves", version);
  opening.onupgradeneeded = () => {
    const blobs = opening.result.createObjectStore("files");
    for (const [hash, base64] of Object.entries(files))
      blobs.put(new Blob([Uint8Array.from(atob(base64), (text) => text.charCodeAt(0))]), hash);
    for (const [name, records] of Object.entries({ sessions, originals, remembered })) {
      const store = opening.result.createObjectStore(name, { keyPath: "id" });
      for (const record of records) store.put(record);
    }
  };
  return new Promise((resolve) => {
    opening.onsuccess = () => resolve(opening.result.close());
  });
}
