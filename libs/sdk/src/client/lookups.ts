import { LookupsMethods } from './generated/methods.js';

/** The lists that the console browses, as `client.lookups`. */
export class LookupsClient extends LookupsMethods {}
