import type { Vocabulary } from '#kernel/ledger';
import type { AnyProjection } from './projection.js';
import type { Task } from './task.js';
import type { VaultReferences } from './vault-references.js';
import type { ProcessManager } from './workflow.js';

/** All that a feature keeps in the stores. */
export interface Feature extends Vocabulary {
  readonly projections: readonly AnyProjection[];
  /** What an event expects the vault to hold. Entries that expire by themselves are left out. */
  readonly vaultReferences?: VaultReferences;
}

/** Where features enlist their background work, before the worker starts. */
export class Background {
  readonly tasks: Task[] = [];
  readonly processManagers: ProcessManager[] = [];
}
