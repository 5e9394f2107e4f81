import type { House } from './directory.shapes.js';

/** A directory, ready for looking things up. */
export class PeerIndex {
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
