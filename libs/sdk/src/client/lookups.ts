import type * as Lookups from './lookups.types.js';
import type { Transport } from './transport.js';
import type { BookBalance, List, Paging, Tariff } from './types.js';

/** The lists that the console browses, as `client.lookups`. */
export class LookupsClient {
  constructor(private readonly http: Transport) {}

  getCaller(): Promise<Lookups.Caller> {
    return this.http.get('/v1/caller');
  }

  listTariffs(paging?: Paging): Promise<List<Tariff & { currency: string }>> {
    return this.http.get('/v1/tariffs', paging);
  }

  listTokens(paging?: Paging): Promise<List<Lookups.TokenSummary>> {
    return this.http.get('/v1/currencies', paging);
  }

  listBooks(query: Lookups.BooksQuery & Paging): Promise<List<BookBalance>> {
    return this.http.get('/v1/books', query);
  }

  listCardBalances(query?: Paging & { member?: string }): Promise<List<Lookups.CardBalance>> {
    return this.http.get('/v1/card-balances', query);
  }

  listHeldRights(query?: Lookups.RightsQuery & Paging): Promise<List<Lookups.HeldRight>> {
    return this.http.get('/v1/redelivery-rights', query);
  }
}
