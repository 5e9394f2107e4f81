import { insert, type Projection } from '#kernel/projections';
import { newestFirst, type Pointer } from '../pointers.js';

export interface EventDocument extends Pointer {
  readonly type: string;
  readonly age: string;
}

/** An event store reads forward only. This finds events from the end, by stream or by type. */
export const eventIndex: Projection<EventDocument> = {
  name: 'event_index',
  version: 1,
  indexes: { byStream: ['stream', 'age'], byType: ['type', 'age'] },
  project({ stream, revision, type, position }) {
    // As the id too, it orders the whole log with no further index.
    const age = newestFirst(position);
    return [insert(age, { stream, revision, type, age })];
  },
};
