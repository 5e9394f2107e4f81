import { checks, Choice, Count, Field, Nested, OPTIONAL, Text, Time, Url } from '#api/http';
import { EVENT_TYPE_SCHEMA } from '../feed/event-types.js';
import { PAUSE_REASONS } from './endpoint.js';

export const SECRET =
  'Verifies deliveries. Only a repeat of this request shows it again, for 24 hours.';

class EndpointTerms {
  @Field(
    'The events to send. Where absent, all.',
    checks.listOf(checks.anyText, 1, 1000),
    { type: 'array', items: EVENT_TYPE_SCHEMA },
    OPTIONAL,
  )
  types?: readonly string[];
  @Text('For your own use. Put nothing secret or personal in it.', OPTIONAL) description?: string;
}

export class EndpointRequest extends EndpointTerms {
  @Url('Where to post them') url!: string;
}

class EndpointReplayReply {
  @Text('The first event of the span') from!: string;
  @Text('Its last') to!: string;
}

export class EndpointReply extends EndpointTerms {
  @Text('The endpoint') id!: string;
  @Url('Absent only where the vault has lost it', OPTIONAL) url?: string;
  @Time('When it was registered') registeredAt!: string;
  @Choice('A paused one keeps its place in the feed', ['active', 'paused']) status!: string;
  @Choice('Why it is paused', PAUSE_REASONS, OPTIONAL) pauseReason?: string;
  @Count('Deliveries that wait for a further attempt') pending!: number;
  @Time('When it last accepted a delivery', OPTIONAL) acceptedAt?: string;
  @Time('After failures, nothing is sent before this', OPTIONAL) restsUntil?: string;
  @Time('Until then an earlier secret signs too', OPTIONAL) graceEndsAt?: string;
  @Nested('The span that is being replayed', EndpointReplayReply, OPTIONAL)
  replay?: EndpointReplayReply;
}
