import { Choices, Count, Flag, Name, NestedList, OPTIONAL, Text, Time, Url, Urls } from '#api/http';
import { type Role, ROLES } from './network.js';

export class AdmissionRequest {
  @Name('Its id, for ever') id!: string;
  @Text('The name of the business') name!: string;
  @Choices('A home registers customers, and a seller sells to them', ROLES) roles!: Role[];
}

export class IssuedKeyReply {
  @Name('The member') id!: string;
  @Text('Names the key, to rotate or revoke it') keyId!: string;
  @Text('The secret. A repeat shows it for 24 hours only.', OPTIONAL) apiKey?: string;
}

export class KeyReply {
  @Text('Names the key') keyId!: string;
  @Time('When it was issued') issuedAt!: string;
  @Time('When it stops working, after a rotation', OPTIONAL) expiresAt?: string;
}

export class MemberReply extends AdmissionRequest {
  @Flag('A suspended member can only read, and its customers cannot buy') suspended!: boolean;
  @Url('Where its customers log in', OPTIONAL) loginUrl?: string;
  @Urls('Its own sites, as a seller', 100, OPTIONAL) sites?: readonly string[];
  @Count('Its rate limit, if it has one', OPTIONAL) requestsPerSecond?: number;
  @NestedList('Its keys that work', KeyReply) keys!: KeyReply[];
}
