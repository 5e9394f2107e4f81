import type * as Shop from './shop.types.js';
import { type CallOptions, route, type Transport } from './transport.js';
import type { Decimal, List, Paging } from './types.js';

/** A vendor's calls, as `client.shop`. */
export class ShopClient {
  constructor(private readonly http: Transport) {}

  defineToken(token: Shop.Token, options?: CallOptions): Promise<Shop.Token> {
    return this.http.post('/v1/currencies', token, options);
  }

  changeToken(code: string, terms: Shop.TokenTerms): Promise<Shop.Token> {
    return this.http.put(route`/v1/currencies/${code}`, terms);
  }

  getToken(code: string): Promise<Shop.Token> {
    return this.http.get(route`/v1/currencies/${code}`);
  }

  getTokenReport(
    code: string,
  ): Promise<{ code: string; issued: Decimal; spent: Decimal; outstanding: Decimal }> {
    return this.http.get(route`/v1/currencies/${code}/report`);
  }

  quoteTokens(wanted: Shop.WantedTokens): Promise<{ tokens: Decimal; cost: Shop.Cash }> {
    return this.http.post('/v1/token-quotes', wanted);
  }

  buyTokens(
    purchase: Shop.WantedTokens & { reference: string; pending?: boolean },
    options?: CallOptions,
  ): Promise<Shop.TokenPurchase> {
    return this.http.post('/v1/token-purchases', purchase, options);
  }

  listTokenPurchases(
    query?: Paging & { status?: Shop.TokenPurchase['status'] },
  ): Promise<List<Shop.TokenPurchase>> {
    return this.http.get('/v1/token-purchases', query);
  }

  confirmTokenPurchase(id: string, options?: CallOptions): Promise<Shop.TokenPurchase> {
    return this.http.post(route`/v1/token-purchases/${id}/confirmation`, {}, options);
  }

  rejectTokenPurchase(id: string, options?: CallOptions): Promise<Shop.TokenPurchase> {
    return this.http.post(route`/v1/token-purchases/${id}/rejection`, {}, options);
  }

  getCustomer(account: string): Promise<{ preferred: boolean; contact?: Shop.Contact }> {
    return this.http.get(route`/v1/accounts/${account}/customer`);
  }

  setContact(account: string, contact: Shop.Contact): Promise<void> {
    return this.http.put(route`/v1/accounts/${account}/contact`, contact);
  }

  eraseContact(account: string): Promise<void> {
    return this.http.delete(route`/v1/accounts/${account}/contact`);
  }

  setStanding(account: string, standing: { preferred: boolean }): Promise<void> {
    return this.http.put(route`/v1/accounts/${account}/standing`, standing);
  }

  createProduct(product: Shop.Product, options?: CallOptions): Promise<Shop.Product> {
    return this.http.post('/v1/products', product, options);
  }

  listProducts(paging?: Paging): Promise<List<Shop.Product>> {
    return this.http.get('/v1/products', paging);
  }

  getProduct(id: string): Promise<Shop.Product> {
    return this.http.get(route`/v1/products/${id}`);
  }

  changeProduct(id: string, terms: Shop.ProductTerms): Promise<void> {
    return this.http.put(route`/v1/products/${id}`, terms);
  }

  restock(
    id: string,
    change: { quantity: number },
    options?: CallOptions,
  ): Promise<{ stock: number }> {
    return this.http.post(route`/v1/products/${id}/stock`, change, options);
  }

  listProductSales(paging?: Paging): Promise<List<Shop.ProductSales>> {
    return this.http.get('/v1/product-sales', paging);
  }

  quoteOrder(basket: Shop.Basket): Promise<Shop.Quote> {
    return this.http.post('/v1/quotes', basket);
  }

  placeOrder(
    order: Shop.Basket & { quote?: string },
    options?: CallOptions,
  ): Promise<Shop.Order & { entitlements: Shop.Entitlement[] }> {
    return this.http.post('/v1/orders', order, options);
  }

  listOrders(query?: Paging & { account?: string }): Promise<List<Shop.Order>> {
    return this.http.get('/v1/orders', query);
  }

  listEntitlements(query?: Paging & { account?: string }): Promise<List<Shop.Entitlement>> {
    return this.http.get('/v1/entitlements', query);
  }

  getEntitlement(id: string): Promise<Shop.Entitlement> {
    return this.http.get(route`/v1/entitlements/${id}`);
  }

  useEntitlement(
    id: string,
    use: { quantity: number },
    options?: CallOptions,
  ): Promise<Shop.Entitlement> {
    return this.http.post(route`/v1/entitlements/${id}/uses`, use, options);
  }

  getPublicKey(vendor: string): Promise<{ vendor: string; publicKey: string }> {
    return this.http.get(route`/v1/vendors/${vendor}/public-key`);
  }

  openAuction(listing: Shop.Listing, options?: CallOptions): Promise<Shop.Auction> {
    return this.http.post('/v1/auctions', listing, options);
  }

  listAuctions(query?: Paging & { status?: Shop.Auction['status'] }): Promise<List<Shop.Auction>> {
    return this.http.get('/v1/auctions', query);
  }

  getAuction(id: string): Promise<Shop.Auction> {
    return this.http.get(route`/v1/auctions/${id}`);
  }

  cancelAuction(id: string): Promise<void> {
    return this.http.delete(route`/v1/auctions/${id}`);
  }

  placeBid(auction: string, bid: Omit<Shop.Bid, 'id'>, options?: CallOptions): Promise<Shop.Bid> {
    return this.http.post(route`/v1/auctions/${auction}/bids`, bid, options);
  }
}
