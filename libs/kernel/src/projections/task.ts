/** Background work that one node at a time does, under the lease. It must be safe on two as well. */
export interface Task {
  readonly name: string;
  /** How long to rest when there is nothing to do. Where absent, until the log grows. */
  readonly restMs?: number;
  /** Does a bounded piece of work, and says whether more is waiting. A throw is retried later. */
  step(): Promise<boolean>;
}

/** A provider with background work. */
export interface TaskSource {
  tasks(): readonly Task[];
}
