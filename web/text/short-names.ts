// Names that must fit a narrow place, and still tell their rows apart.

/** Where a name first differs from the one that is most like it. */
function ownPartOf(name: string, names: string[]): number {
  let shared = 0;
  for (const other of names)
    while (other !== name && shared < name.length && other.startsWith(name.slice(0, shared + 1))) shared++;
  return shared;
}

/** Each name in at most `room` characters. One that is cut keeps the part in which it differs from the others. */
export function shortNames(names: string[], room: number): string[] {
  return names.map((name) => {
    if (name.length <= room) return name;
    const own = ownPartOf(name, names);
    if (own < room - 1) return `${name.slice(0, room - 1)}…`;
    if (name.length - own < room) return `…${name.slice(1 - room)}`;
    const start = own - Math.floor(room / 3);
    return `…${name.slice(start, start + room - 2)}…`;
  });
}
