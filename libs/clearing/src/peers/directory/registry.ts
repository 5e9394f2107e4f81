import {
  type Decision,
  eventType,
  type NewEvent,
  problem,
  type Slice,
  type StreamView,
  withChange,
  withEntry,
  withinShare,
} from '#kernel/ledger';
import { type House, type Listing, MAX_HOUSES, MAX_LISTED_MEMBERS } from './directory.shapes.js';

/** The root's record of the houses. One stream decides on every id, so none can be given twice. */
export const REGISTRY = 'registry';

export type HouseTerms = Omit<House, 'removed' | 'members'>;

export const HouseAdmitted = eventType<HouseTerms>('HouseAdmitted');
export const HouseRemoved = eventType<{ id: string }>('HouseRemoved');
export const MembersListed = eventType<{ house: string; members: readonly string[] }>(
  'MembersListed',
);

export const registrySlice: Slice<ReadonlyMap<string, House>> = {
  category: REGISTRY,
  name: 'registry',
  version: 1,
  initial: new Map(),
  evolve(houses, event) {
    if (HouseAdmitted.is(event)) {
      return withEntry(houses, event.data.id, {
        ...event.data,
        removed: false,
        members: houses.get(event.data.id)?.members ?? [],
      });
    }
    if (HouseRemoved.is(event)) return withChange(houses, event.data.id, () => ({ removed: true }));
    if (!MembersListed.is(event)) return houses;
    return withChange(houses, event.data.house, ({ members }) => ({
      members: [...members, ...event.data.members],
    }));
  },
};

export const houseNotFound = problem('house_not_found', 404, 'There is no such clearing house.');
const houseExists = (field: string) =>
  problem(
    'house_exists',
    409,
    `${field} is another house's or a member's, or differs from what this house was admitted with.`,
    field,
  );
const tooManyHouses = problem('too_many_houses', 409, `A directory may have ${MAX_HOUSES} houses.`);

const idsIn = (houses: ReadonlyMap<string, House>): Set<string> =>
  new Set([...houses.values()].flatMap(({ id, members }) => [id, ...members]));

export const listingOf = (stream: StreamView): Listing => ({
  version: stream.revision + 1,
  houses: [...stream.state(registrySlice).values()],
});

/** Admitting a house again changes its name and address, and takes back its removal. */
export function admitHouse(stream: StreamView, terms: HouseTerms): Decision<HouseTerms> {
  const houses = stream.state(registrySlice);
  for (const field of ['key', 'installation'] as const) {
    if (
      [...houses.values()].some(
        (house) => (house.id === terms.id) !== (house[field] === terms[field]),
      )
    )
      return houseExists(field);
  }
  if (houses.has(terms.id)) return HouseAdmitted(terms);
  if (idsIn(houses).has(terms.id)) return houseExists('id');
  return houses.size < MAX_HOUSES ? HouseAdmitted(terms) : tooManyHouses;
}

/** Lists those that are still free, up to the house's share of the directory. The house sees from the directory which were not. */
export function listMembers(
  stream: StreamView,
  house: string,
  wanted: readonly string[],
): NewEvent[] {
  const houses = stream.state(registrySlice);
  const taken = idsIn(houses);
  const free = MAX_LISTED_MEMBERS - (taken.size - houses.size);
  const own = houses.get(house)?.members.length ?? 0;
  const members = [...new Set(wanted)]
    .filter((id) => !taken.has(id))
    .filter((_, before) => withinShare(1, own + before, free - before));
  return members.length > 0 && !houses.get(house)?.removed
    ? [MembersListed({ house, members })]
    : [];
}
