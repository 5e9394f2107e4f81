import { Injectable } from '@nestjs/common';
import { Features } from '#api/feature';
import { fail, invalidField } from '#kernel/ledger';

/** The server puts the features' public event types into the OpenAPI document under this name. */
export const EVENT_TYPE_SCHEMA = { allOf: [{ $ref: '#/components/schemas/PublicEventType' }] };

/** Checks the event types that a request names. Which there are depends on the features in use. */
@Injectable()
export class EventTypes {
  private readonly known: readonly string[];

  constructor(features: Features) {
    this.known = features.publicEventTypes;
  }

  /** `fieldOf` names the field for a place in the list. */
  require(types: readonly string[] | undefined, fieldOf: (index: number) => string): void {
    const index = types?.findIndex((type) => !this.known.includes(type)) ?? -1;
    if (index >= 0) fail(invalidField(fieldOf(index), `must be one of ${this.known.join(', ')}`));
  }
}
