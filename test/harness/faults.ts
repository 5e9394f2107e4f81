import { openStores } from '#server';
import { StoreUnavailable } from '#stores/drivers';

/** Serves from a node with no background work, on which each append first passes through `before`. */
export async function interceptAppends(farthing, before) {
  const stores = openStores(farthing.settings);
  const append = stores.events.append.bind(stores.events);
  stores.events.append = async (each) => {
    await before(each.events.map(({ type }) => type));
    return append(each);
  };
  await farthing.restart({}, { stores, role: 'api' });
}

export const failingAt = (type) => (types) => {
  if (types.includes(type)) throw new StoreUnavailable('event store', 'gone');
};
