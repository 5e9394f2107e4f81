import type * as Clearing from './clearing.types.js';
import { ClearingMethods } from './generated/methods.js';

type DigestQuery = Clearing.BillingQuery & { timeZone?: string };

/** What comes after a sale, as `client.clearing`: refunds, disputes, billing and the schedule. */
export class ClearingClient extends ClearingMethods {}
