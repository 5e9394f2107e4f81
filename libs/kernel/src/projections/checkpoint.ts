import type { Position } from '#stores/events';
import { type Collection, type Document, type ReadStore, scanPages } from '#stores/read-models';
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

/** A workflow's progress. */
export interface Subscribed extends Progress {
  /** Events that it could not deal with and has gone past. It keeps trying them. */
  readonly parked?: readonly Failure[];
}

/** One build of a projection. */
export interface Copy extends Progress {
  readonly generation: number;
  readonly version: number;
  /** The document that it wrote last. A collection that lacks it is older than this checkpoint. */
  readonly lastWritten?: { readonly id: string; readonly position: Position };
  /** Its documents are not all that the position says, so it answers no query and is being rebuilt. */
  readonly unsound?: boolean;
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

export async function allCheckpoints(store: ReadStore): Promise<Document<Checkpoint<Progress>>[]> {
  const checkpoints: Document<Checkpoint<Progress>>[] = [];
  for await (const page of scanPages(store, CHECKPOINTS)) checkpoints.push(...page);
  return checkpoints;
}
