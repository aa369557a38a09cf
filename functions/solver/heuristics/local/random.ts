/** Hashes of a counter, so that a search repeats itself exactly. */
export class Random {
  #count: number;

  constructor(seed: number) {
    this.#count = Math.imul(seed, 65_537);
  }

  /** From 0 up to 1. */
  unit(): number {
    this.#count = (this.#count + 1) | 0;
    let mixed = Math.imul(this.#count, 0x9e3779b1);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return (mixed >>> 8) / 2 ** 24;
  }

  /** From 0 up to `count`, without that. */
  below(count: number): number {
    return Math.floor(this.unit() * count);
  }
}
