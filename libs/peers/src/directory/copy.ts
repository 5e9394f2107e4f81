import { eventType, type NewEvent, type Slice, type StreamView } from '#ledger';
import type { House, Listing, RootBody, SignedDirectory } from './directory.shapes.js';

/** A house's root, and its copy of the directory. It trades from that, so the root may be down. */
export const HOUSE = 'house';

export const RootSet = eventType<RootBody>('RootSet');
export const DirectoryAdopted = eventType<SignedDirectory>('DirectoryAdopted');

export interface Copy {
  readonly root?: RootBody;
  readonly signed?: SignedDirectory;
  readonly adoptedAt?: string;
}

export const copySlice: Slice<Copy> = {
  category: HOUSE,
  name: 'directory',
  version: 1,
  initial: {},
  evolve(copy, event) {
    if (RootSet.is(event)) return { ...copy, root: event.data };
    return DirectoryAdopted.is(event)
      ? { ...copy, signed: event.data, adoptedAt: event.time }
      : copy;
  },
};

/** What the root signs. It is built field by field, so that it does not depend on how JSON was ordered. */
export const signedText = ({ version, houses }: Listing): string =>
  JSON.stringify([
    version,
    houses.map(({ id, name, url, key, installation, removed, members }) => [
      id,
      name,
      url,
      key,
      installation,
      removed,
      members,
    ]),
  ]);

/** The version of the copy, if it is the present root's. */
export const versionOf = ({ root, signed }: Copy): number =>
  signed && signed.root === root?.key ? signed.directory.version : 0;

/** An older directory never replaces a newer one, so a removal cannot be undone by playing one back. */
export function adopt(stream: StreamView, signed: SignedDirectory): NewEvent[] {
  const copy = stream.state(copySlice);
  return signed.root === copy.root?.key && signed.directory.version > versionOf(copy)
    ? [DirectoryAdopted(signed)]
    : [];
}

/** A directory, ready for looking things up. */
export class Atlas {
  readonly own: House | undefined;
  readonly peers: readonly House[];
  private readonly holders = new Map<string, House>();

  constructor(houses: readonly House[], ownKey: string) {
    this.own = houses.find(({ key }) => key === ownKey);
    this.peers = houses.filter(({ key }) => key !== ownKey);
    for (const house of houses)
      for (const id of [house.id, ...house.members]) this.holders.set(id, house);
  }

  /** The house that has this id, for itself or for a member. */
  holderOf(id: string): House | undefined {
    return this.holders.get(id);
  }

  peerWith(field: 'id' | 'key' | 'installation', value: string | undefined): House | undefined {
    return this.peers.find((house) => house[field] === value);
  }
}
