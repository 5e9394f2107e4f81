import {
  Choice,
  Count,
  FreshnessQuery,
  JsonObject,
  Name,
  Names,
  Nested,
  NestedList,
  OPTIONAL,
  Text,
  Time,
} from '#api/http';
import { type Role, ROLES } from '#sdk/seals';

export class SealKeyReply {
  @Text("A seal's `keyId` names it") id!: string;
  @Text('Ed25519, as PEM') publicKey!: string;
}

class SealFields {
  @Text("The ledger's public name") installation!: string;
  @Count('The settlement that it seals') settlement!: number;
  @Time('When the period was closed') closedAt!: string;
  @Count("The number of the period's events") events!: number;
  @Text('Their Merkle root') root!: string;
  @Count('The number of statements') statements!: number;
  @Text('Their Merkle root') statementsRoot!: string;
  @Text('The hash of the seal before it', { nullable: true }) previous!: string | null;
  @Text('The key that signed it') keyId!: string;
  @Text('Ed25519, in hex') signature!: string;
}

export class SealReply extends SealFields {
  @Text("The next seal's `previous`. Keep it, and compare it with other members'.") hash!: string;
}

class InclusionReply {
  @JsonObject('What is proved', Infinity) facts!: object;
  @Text('It hides the facts from other members') salt!: string;
  @Count("The leaf's place in its tree") index!: number;
  @Names('The RFC 9162 inclusion proof', 64) path!: string[];
}

class ChargeInclusionReply extends InclusionReply {
  @Names("Digests of the event, and of each side's view", 4) leaf!: string[];
}

export class ProofReply {
  @Nested("The settlement's seal", SealFields) seal!: SealFields;
  @Nested('The charge', ChargeInclusionReply, OPTIONAL) charge?: ChargeInclusionReply;
  @NestedList("The member's statements of that settlement", InclusionReply)
  statements!: InclusionReply[];
}

export class ChargeProofQuery extends FreshnessQuery {
  @Choice('Whose view. Where absent, the first of these that the caller may see.', ROLES, OPTIONAL)
  role?: Role;
}

export class StatementProofQuery extends FreshnessQuery {
  @Name('Whose statements. The operator must say.', OPTIONAL) member?: string;
}
