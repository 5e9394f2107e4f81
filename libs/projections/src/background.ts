import type { Vocabulary } from '#ledger';
import type { ProcessManager } from './process-manager.js';
import type { AnyProjection } from './projection.js';
import type { Task } from './task.js';

/** All that a feature keeps in the stores. */
export interface Feature extends Vocabulary {
  readonly projections: readonly AnyProjection[];
}

/** Where features enlist their background work, before the worker starts. */
export class Background {
  readonly tasks: Task[] = [];
  readonly processManagers: ProcessManager[] = [];
}
