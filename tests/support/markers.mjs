// A made-up save of markers, and a lens that puts them on a map.

/** A grid of `side` by `side` markers, 100 units apart, as a save and its lens. @param {number} side */
export function markerFiles(side) {
  const markers = Array.from({ length: side * side }, (_, index) => ({
    name: `Cairn ${index}`,
    x: (index % side) * 100,
    y: Math.floor(index / side) * 100,
  }));
  const lens = {
    lens: 1,
    id: "cairns",
    match: { has: ["/markers"] },
    map: [{ label: "Cairns", rows: "/markers", name: "/name", x: "/x", y: "/y" }],
  };
  return [
    { name: "cairns.sav", bytes: JSON.stringify({ markers }) },
    { name: "cairns.json", bytes: JSON.stringify(lens) },
  ];
}
