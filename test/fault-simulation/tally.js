/** Counts what really happened, so that a run that did nothing cannot pass for one that did. */
export class Tally {
  sections = { totals: {}, operations: {}, refusals: {}, faults: {}, events: {} };

  count(section, name, times = 1) {
    this.sections[section][name] = (this.sections[section][name] ?? 0) + times;
  }

  /** Has a name listed even if it never happens. */
  expect(section, name) {
    this.count(section, name, 0);
  }

  get missing() {
    return Object.values(this.sections)
      .flatMap(Object.entries)
      .flatMap(([name, count]) => (count === 0 ? [name] : []));
  }

  toString() {
    const line = ([name, count]) => `${count.toLocaleString('en').padStart(12)}  ${name}`;
    return Object.entries(this.sections)
      .flatMap(([section, counts]) => [section, ...Object.entries(counts).sort().map(line)])
      .join('\n');
  }
}
