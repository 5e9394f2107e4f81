import type { Provider, Type } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { controllerFor } from '#api/http';
import type { EventDefinition, FollowUp, Slice } from '#kernel/ledger';
import type {
  AccountSweep,
  AnyProjection,
  Publication,
  TaskSource,
  VaultReferences,
  Workflow,
} from '#kernel/projections';

/** All that a feature adds to a ledger. An app lists it once. */
export interface Feature {
  readonly events?: readonly EventDefinition[];
  readonly slices?: readonly Slice<unknown>[];
  readonly projections?: readonly AnyProjection[];
  /** Projections that are made from what all features declare. */
  readonly projectionsOfAll?: (features: Features) => readonly AnyProjection[];
  /** What members are told, in their feeds and by webhooks. */
  readonly publicEvents?: readonly Publication[];
  /** What an event expects the vault to hold. Entries that expire by themselves are left out. */
  readonly vaultReferences?: VaultReferences;
  readonly transferFollowUps?: readonly FollowUp[];
  readonly workflows?: readonly Type<Workflow>[];
  readonly sweeps?: readonly AccountSweep[];
  readonly tasks?: readonly Type<TaskSource>[];
  /** Services, and handlers with no route of their own. Workflows and tasks need not be repeated here. */
  readonly providers?: readonly Provider[];
  /** Endpoints' handlers and controllers, under their OpenAPI tag. */
  readonly endpoints?: Readonly<Record<string, readonly Type[]>>;
}

type Listed = {
  [Key in keyof Feature]-?: NonNullable<Feature[Key]> extends readonly unknown[] ? Key : never;
}[keyof Feature];

/** The features of an app, taken together. */
export class Features {
  readonly providers: readonly Provider[];
  readonly controllers: readonly Type[];

  constructor(private readonly features: readonly Feature[]) {
    const handlers: Type[] = [];
    this.controllers = features.flatMap(({ endpoints = {} }) =>
      Object.entries(endpoints).flatMap(([tag, types]) =>
        types.map((type) => {
          const controller = controllerFor(type) ?? type;
          if (controller !== type) handlers.push(type);
          ApiTags(tag)(controller);
          return controller;
        }),
      ),
    );
    this.providers = [
      ...new Set([
        ...this.all('providers'),
        ...this.all('workflows'),
        ...this.all('tasks'),
        ...handlers,
      ]),
    ];
  }

  all<Key extends Listed>(key: Key): NonNullable<Feature[Key]>[number][] {
    return this.features.flatMap<NonNullable<Feature[Key]>[number]>(
      (feature) => feature[key] ?? [],
    );
  }

  get projections(): AnyProjection[] {
    const ofAll = this.features.flatMap(({ projectionsOfAll }) => projectionsOfAll?.(this) ?? []);
    return [...this.all('projections'), ...ofAll];
  }

  get vaultReferences(): VaultReferences[] {
    return this.features.flatMap(({ vaultReferences }) => vaultReferences ?? []);
  }

  get publicEventTypes(): string[] {
    return [...new Set(this.all('publicEvents').map(({ type }) => type))];
  }
}
