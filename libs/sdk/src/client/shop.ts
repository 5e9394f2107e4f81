import { ShopMethods } from './generated/methods.js';
import type * as Shop from './shop.types.js';
import { type CallOptions, route } from './transport.js';
import type { List, Paging } from './types.js';

/** A vendor's calls, as `client.shop`. */
export class ShopClient extends ShopMethods {
  createProduct(product: Shop.Product, options?: CallOptions): Promise<Shop.Product> {
    return this.http.post('/v1/products', product, options);
  }

  listProducts(paging?: Paging): Promise<List<Shop.Product>> {
    return this.http.get('/v1/products', paging);
  }

  getProduct(id: string): Promise<Shop.Product> {
    return this.http.get(route`/v1/products/${id}`);
  }
}
