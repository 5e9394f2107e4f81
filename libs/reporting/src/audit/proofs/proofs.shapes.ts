import { Count, JsonObject, Names, Nested, NestedList, OPTIONAL, Text, Time } from '#api/http';

export class SealFields {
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
