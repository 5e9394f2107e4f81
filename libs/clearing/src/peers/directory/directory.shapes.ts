import {
  Count,
  Flag,
  Hex,
  Name,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  Text,
  Time,
  Url,
} from '#api/http';
import { fail, invalidField } from '#kernel/ledger';

/** A directory is one event, and these keep it within an append. */
export const MAX_HOUSES = 100;
export const MAX_LISTED_MEMBERS = 5000;
export const MAX_HOUSE_URL_LENGTH = 256;

export class HouseRequest {
  @Text('For people', { maxLength: 100 }) name!: string;
  @Url('Where its peers reach it') url!: string;
  @Hex("As its operator's `GET /v1/house` shows", 64) key!: string;
  @Hex('Likewise. Its tokens carry it.', 16) installation!: string;
}

export class House extends HouseRequest {
  @Name('The house') id!: string;
  @Flag('It can start no more business. Its ids stay taken.') removed!: boolean;
  @Names('Its members', MAX_LISTED_MEMBERS) members!: readonly string[];
}

export class Listing {
  @Count('It grows with each change') version!: number;
  @NestedList('In the order of their admission', House, { max: MAX_HOUSES })
  houses!: readonly House[];
}

export class SignedDirectory {
  @Nested('The directory', Listing) directory!: Listing;
  @Hex("The root's key", 64) root!: string;
  @Hex("The root's signature", 128) signature!: string;
}

export class DirectoryRequest {
  @Names('Members of the caller that its copy does not list', MAX_LISTED_MEMBERS)
  members!: readonly string[];
  @Count('The version of that copy') version!: number;
}

export class DirectoryAnswer {
  @Nested('Absent where the copy is current', SignedDirectory, OPTIONAL) signed?: SignedDirectory;
}

export class RootBody {
  @Url('Where the root is reached') url!: string;
  @Hex('Its key', 64) key!: string;
}

export class OwnHouseReply {
  @Hex('By which others know this house', 64) key!: string;
  @Hex('Its tokens carry it', 16) installation!: string;
  @Nested('The root, once one is set', RootBody, OPTIONAL) root?: RootBody;
  @Name('Its id in the directory, once it is in one', OPTIONAL) id?: string;
  @Count('The version of its copy of that', OPTIONAL) version?: number;
  @Time('When it took that copy', OPTIONAL) adoptedAt?: string;
  @Names(
    'Its members that the copy does not list as its own. They cannot sell to peers.',
    MAX_LISTED_MEMBERS,
  )
  unlisted!: string[];
}

export function baseUrl(text: string): string {
  const { origin, pathname, search, hash } = new URL(text);
  const url = origin + pathname.replace(/\/$/, '');
  if (search || hash) fail(invalidField('url', 'must have no query or fragment'));
  return url.length <= MAX_HOUSE_URL_LENGTH
    ? url
    : fail(invalidField('url', `must be at most ${MAX_HOUSE_URL_LENGTH} characters long`));
}
