// The client library's own types. Its index would bring code that only Node runs.
export type * as Audience from '#sdk/client/audience.types';
export type * as Audit from '#sdk/client/audit.types';
export type * as Clearing from '#sdk/client/clearing.types';
export type * as Licensing from '#sdk/client/licensing.types';
export type * as Lookups from '#sdk/client/lookups.types';
export type * as Shop from '#sdk/client/shop.types';
export type * from '#sdk/client/types';
export type * as Webhooks from '#sdk/client/webhooks.types';

export type { ProjectionReply as Projection } from '#sdk/client/generated/schemas';
