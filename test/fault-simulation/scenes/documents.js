import { DAY_SECONDS } from '../market.js';
import { decimalOf } from '../model/amounts.js';

/** One seller serves copies of another's document. */
export async function documents(market) {
  const [owner, seller] = market.dice.shuffled(market.sellers);
  const [royalty, commission] = [market.price(), market.price() / 4n];
  const document = { owner, royalty, price: royalty + commission };
  const { identifier } = await owner.post('/v1/document-identifiers', {
    document: 'urn:example:census',
    currency: 'USD',
    royalty: decimalOf(royalty),
    commission: decimalOf(commission),
    expiresAt: market.inSeconds(DAY_SECONDS),
    redirectUrl: 'https://owner.example/census',
  });

  return {
    weights: { 'sell a copy': 2 },
    operations: {
      'sell a copy'() {
        const { sale, item } = market.offer(undefined, {
          seller,
          document,
          wholesale: document.price,
        });
        return market.charge(sale, { ...item, identifier });
      },
    },
  };
}
