// One list of items in each general format, of any length.

/** @typedef {{ Id: number, Name: string, Count: number }} Item */

/** @param {number} length @returns {Item[]} */
export const items = (length) =>
  Array.from({ length }, (_, Id) => ({ Id, Name: `Thing number ${Id}`, Count: Id % 997 }));

/** @param {number} number */
function littleEndian(number) {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32LE(number);
  return bytes;
}

const bigEndian = (/** @type {number} */ number) => littleEndian(number).reverse();

/** A number is one byte, and a text is ASCII after a count of one byte. @param {(number | string | Buffer)[]} parts */
function joined(...parts) {
  const bytesOf = (/** @type {number | string | Buffer} */ part) => {
    if (typeof part === "number") return Buffer.of(part);
    return typeof part === "string" ? Buffer.from(String.fromCharCode(part.length) + part) : part;
  };
  return Buffer.concat(parts.map(bytesOf));
}

/** @param {Item[]} list */
export const json = (list) => Buffer.from(JSON.stringify({ Items: list }));

/** @param {Item[]} list */
export function xml(list) {
  const elements = list.map(
    ({ Id, Name, Count }) =>
      `    <Item Id="${Id}">\n      <Name>${Name}</Name>\n      <Count>${Count}</Count>\n    </Item>\n`,
  );
  return Buffer.from(
    `<?xml version="1.0"?>\n<Save>\n  <Items>\n${elements.join("")}  </Items>\n</Save>\n`,
  );
}

/** @param {Item[]} list */
export function ini(list) {
  const sections = list.map(({ Id, Name, Count }) => `[${Id}]\nName=${Name}\nCount=${Count}\n`);
  return Buffer.from(sections.join(""));
}

/** Java's, in which a text's count has two bytes. @param {Item[]} list */
export function nbt(list) {
  const [END, INT, STRING, LIST, COMPOUND] = [0, 3, 8, 9, 10];
  const tag = (/** @type {number} */ type, /** @type {string} */ name) => joined(type, 0, name);
  const [id, name, count] = [tag(INT, "Id"), tag(STRING, "Name"), tag(INT, "Count")];
  const compounds = list.map(({ Id, Name, Count }) =>
    joined(id, bigEndian(Id), name, 0, Name, count, bigEndian(Count), END),
  );
  const opening = joined(tag(COMPOUND, ""), tag(LIST, "Items"), COMPOUND, bigEndian(list.length));
  return joined(opening, Buffer.concat(compounds), END);
}

/** BinaryFormatter's array of objects, each after a reference to it. @param {Item[]} list */
export function nrbf(list) {
  const [OBJECT, SYSTEM_CLASS, STRING, REFERENCE, END, ARRAY] = [1, 4, 6, 9, 11, 16];
  const [AS_PRIMITIVE, AS_STRING, INT] = [0, 1, 8];
  const objectId = (/** @type {number} */ index) => littleEndian(2 + index);
  const members = joined(littleEndian(3), "Id", "Name", "Count");
  const types = joined(AS_PRIMITIVE, AS_STRING, AS_PRIMITIVE, INT, INT);
  const objects = list.map(({ Id, Name, Count }, index) => {
    const head =
      index === 0
        ? joined(SYSTEM_CLASS, objectId(0), "Item", members, types)
        : joined(OBJECT, objectId(index), objectId(0));
    const name = joined(STRING, objectId(list.length + index), Name);
    return joined(head, littleEndian(Id), name, littleEndian(Count));
  });
  const header = joined(0, ...[1, -1, 1, 0].map(littleEndian));
  const array = joined(ARRAY, littleEndian(1), littleEndian(list.length));
  const references = list.map((_, index) => joined(REFERENCE, objectId(index)));
  return joined(header, array, Buffer.concat(references), Buffer.concat(objects), END);
}
