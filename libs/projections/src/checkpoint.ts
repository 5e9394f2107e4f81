import type { Position } from '#event-store';
import type { Collection, Document, ReadStore } from '#read-store';
import { Register } from './register.js';

/** The event at which a consumer of the log stopped. */
export interface Failure {
  readonly stream: string;
  readonly revision: number;
  readonly type: string;
  readonly message: string;
}

export interface Progress {
  /** Every event up to here is dealt with. It is saved only after the work is. */
  readonly position: Position;
  readonly failure?: Failure;
}

/** One build of a projection. */
export interface Copy extends Progress {
  readonly generation: number;
  readonly version: number;
}

export interface NextCopy extends Copy {
  /** The head of the log when the rebuild was asked for. */
  readonly goal: Position;
  /** It has caught up and is taking the live copy's place. Neither copy moves until it has. */
  readonly swapping?: boolean;
}

export interface Checkpoint<Live extends Progress = Copy> {
  readonly live: Live;
  readonly next?: NextCopy;
}

export const CHECKPOINTS: Collection<Checkpoint<Progress>> = { name: 'sys_checkpoints' };

export function checkpointOf<Live extends Progress = Copy>(
  store: ReadStore,
  consumer: string,
): Register<Checkpoint<Live>> {
  return new Register(store, CHECKPOINTS as Collection<Checkpoint<Live>>, consumer);
}

const MAX_CONSUMERS = 1000;

export function allCheckpoints(store: ReadStore): Promise<Document<Checkpoint<Progress>>[]> {
  return store.scan(CHECKPOINTS, { limit: MAX_CONSUMERS });
}
