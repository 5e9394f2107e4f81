import { createHash } from 'node:crypto';

/** All that happened in a run, in order and with its time. Two runs are the same if their digests are. */
export class Trace {
  #hash = createHash('sha256');
  #print;

  constructor(print) {
    this.#print = print;
  }

  note(text) {
    const line = `${performance.now().toFixed().padStart(6)} ms ${text}`;
    this.#hash.update(line);
    this.#print?.(line);
  }

  digest() {
    return this.#hash.digest('hex').slice(0, 16);
  }
}
