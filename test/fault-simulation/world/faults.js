/** Every fault, and how likely it is at each of its opportunities in a seed that has it. */
export const FAULT_RATES = {
  // At each append.
  'append fails': 0.03,
  'append reply lost': 0.03,
  'append lands late': 0.03,
  'crash before an append': 0.003,
  'crash after an append': 0.006,
  // At each append of a request but its first.
  'crash between steps': 0.06,
  // At each other call to a store.
  'read fails': 0.002,
  'write fails': 0.005,
  'write reply lost': 0.005,
  'write lands late': 0.005,
  'checkpoint not saved': 0.02,
  // At each request, from a caller or from a node.
  'request sent twice': 0.1,
  'reply lost': 0.05,
  'outbound request lost': 0.1,
  'outbound reply lost': 0.1,
  // At each unknown outcome.
  'retry comes an hour late': 0.5,
  // Between two operations.
  'node stalls': 0.01,
  'node cut off': 0.01,
  'projection rebuilt': 0.04,
  'projection checkpoint lost': 0.03,
  'workflows rewound': 0.02,
  'snapshots discarded': 0.02,
  'older collections restored': 0.015,
  'user lost from the vault': 0.02,
  'clock a year off': 0.03,
  'clock jumps': 0.02,
  'clock skewed': 0.03,
};

/** Decides when the faults of one seed strike, and counts those that do. */
export class Faults {
  raging = false;
  #world;
  #enabled;

  constructor(world, enabled) {
    this.#world = world;
    this.#enabled = new Set(enabled);
  }

  strikes(fault, detail = '') {
    const { dice, tally, trace } = this.#world;
    if (!this.raging || !this.#enabled.has(fault) || !dice.chance(FAULT_RATES[fault])) return false;
    tally.count('faults', fault);
    trace.note(`FAULT ${fault} ${detail}`);
    return true;
  }
}
