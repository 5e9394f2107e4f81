import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Every choice of a run comes from here, and so from its seed. */
export class Dice {
  #generator;

  constructor(seed) {
    this.#generator = xoroshiro128plus(seed);
    // Neighbouring seeds would otherwise begin with nearly the same numbers.
    this.#generator.jump();
  }

  /** Both ends are included. */
  between(least, most) {
    return uniformInt(this.#generator, least, most);
  }

  fraction() {
    return (this.#generator.next() >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return probability > 0 && this.fraction() < probability;
  }

  /** Nothing, from an empty list. */
  pick(items) {
    return items.length > 0 ? items[this.between(0, items.length - 1)] : undefined;
  }

  /** One of the last few, so that requests meet on the same thing. */
  recent(items) {
    return this.pick(items.slice(-3));
  }

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }

  bytes(count) {
    const bytes = Buffer.alloc(count);
    for (let at = 0; at < count; at++) bytes[at] = this.#generator.next() >>> 24;
    return bytes;
  }
}
