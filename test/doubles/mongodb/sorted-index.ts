import { byFields, compare, type Condition } from './filter.js';
import type { Fields } from './wire.js';

/** A collection's documents in the order of some fields. */
export class SortedIndex {
  private readonly order: (left: Fields, right: Fields) => number;
  private readonly documents: Fields[];

  constructor(
    readonly fields: readonly string[],
    documents: Iterable<Fields>,
  ) {
    this.order = byFields([...fields, '_id']);
    this.documents = [...documents].sort(this.order);
  }

  add(document: Fields): void {
    this.documents.splice(this.placeOf(document), 0, document);
  }

  remove(document: Fields): void {
    this.documents.splice(this.placeOf(document), 1);
  }

  /** The stretch that the conditions bound: by equal leading fields, then a range on the next. */
  *walk(conditions: readonly Condition[]): Generator<Fields> {
    const start = this.firstWhere((document) => this.side(document, conditions) >= 0);
    const end = this.firstWhere((document) => this.side(document, conditions) > 0);
    for (let place = start; place < end; place++) yield this.documents[place] as Fields;
  }

  /** Negative before the stretch, zero within it, and positive beyond it. */
  private side(document: Fields, conditions: readonly Condition[]): number {
    for (const field of this.fields) {
      const bounds = conditions.filter((each) => each.field === field && each.operator !== '$in');
      const equal = bounds.find(({ operator }) => operator === '$eq');
      if (equal) {
        const order = compare(document[field], equal.value);
        if (order !== 0) return order;
        continue;
      }
      const outside = (operator: string, test: (order: number) => boolean) =>
        bounds.some(
          (each) => each.operator === operator && test(compare(document[field], each.value)),
        );
      if (outside('$gt', (order) => order <= 0)) return -1;
      return outside('$lte', (order) => order > 0) ? 1 : 0;
    }
    return 0;
  }

  private placeOf(document: Fields): number {
    return this.firstWhere((each) => this.order(each, document) >= 0);
  }

  private firstWhere(reached: (document: Fields) => boolean): number {
    let [low, high] = [0, this.documents.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (reached(this.documents[middle] as Fields)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
