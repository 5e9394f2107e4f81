import { Choice, Choices, Count, Nested, OPTIONAL, Text, Time, Url } from '#api/http';
import { PUBLIC_TYPES } from '../feed/public-events.js';
import { PAUSE_REASONS } from './endpoint.js';

export const DEFAULT_GRACE_SECONDS = 24 * 60 * 60;
const MAX_GRACE_SECONDS = 30 * DEFAULT_GRACE_SECONDS;

const SECRET = 'Verifies deliveries. Only a repeat of this request shows it again, for 24 hours.';

class EndpointTerms {
  @Choices('The events to send. Where absent, all.', PUBLIC_TYPES, OPTIONAL)
  types?: readonly string[];
  @Text('For your own use. Put nothing secret or personal in it.', OPTIONAL) description?: string;
}

export class EndpointRequest extends EndpointTerms {
  @Url('Where to post them') url!: string;
}

export class RegisteredEndpointReply extends EndpointRequest {
  @Text('The endpoint') id!: string;
  @Text(SECRET, OPTIONAL) secret?: string;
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

export class SecretRotationRequest {
  @Count('For how long earlier secrets sign too; a day where absent', {
    max: MAX_GRACE_SECONDS,
    optional: true,
  })
  graceSeconds?: number;
}

export class SecretRotationReply {
  @Text(SECRET, OPTIONAL) secret?: string;
  @Time('From then on no earlier secret signs') graceEndsAt!: string;
}
