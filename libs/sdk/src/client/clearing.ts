import { ClearingMethods } from './generated/methods.js';

/** What comes after a sale, as `client.clearing`: refunds, disputes, billing and the schedule. */
export class ClearingClient extends ClearingMethods {}
