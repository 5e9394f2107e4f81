import { eventType, type NewEvent, type Slice, type StreamView } from '#kernel/ledger';
import type { Listing, RootBody, SignedDirectory } from './directory.shapes.js';

/** A house's root, and its copy of the directory. It trades from that, so the root may be down. */
export const HOUSE = 'house';

export const RootSet = eventType<RootBody>('RootSet');
export const DirectoryAdopted = eventType<SignedDirectory>('DirectoryAdopted');

export interface DirectoryCopy {
  readonly root?: RootBody;
  readonly signed?: SignedDirectory;
  readonly adoptedAt?: string;
}

export const copySlice: Slice<DirectoryCopy> = {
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
export const versionOf = ({ root, signed }: DirectoryCopy): number =>
  signed && signed.root === root?.key ? signed.directory.version : 0;

/** An older directory never replaces a newer one, so a removal cannot be undone by playing one back. */
export function adopt(stream: StreamView, signed: SignedDirectory): NewEvent[] {
  const copy = stream.state(copySlice);
  return signed.root === copy.root?.key && signed.directory.version > versionOf(copy)
    ? [DirectoryAdopted(signed)]
    : [];
}
