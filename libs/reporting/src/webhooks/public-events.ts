import { on, type Publication } from '#kernel/projections';
import { EndpointPaused } from './endpoints/endpoint.js';

// prettier-ignore
export const publicEvents: readonly Publication[] = [
  on(EndpointPaused).publish('webhook_endpoint.paused', { member: ['endpoint', 'reason'] }),
];
