import { Currency, Flag, Money, Names, Nested, NestedList, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';
import { BillRequest, MAX_RIGHTS_IN_A_TRANSFER } from '#payments/charges';

const MAX_SOURCES = 100;

export class ChallengeRequest {
  @Text('The card') card!: string;
}

export class ChallengeReply {
  @Text('For the card to sign. It works once.') challenge!: string;
  @Time('When it stops working') expiresAt!: string;
}

export class CardSessionRequest extends ChallengeRequest {
  @Text('The challenge') challenge!: string;
  @Text("HMAC-SHA-256 of the challenge's text under the card's key, in hex") response!: string;
  @Flag(
    'The session receives a transfer only with its own signature, so no seller can send it one',
    OPTIONAL,
  )
  guarded?: boolean;
}

export class CardSessionReply {
  @Text('The session') id!: string;
  @Text('Signs its bills, in hex. No seller may see it.', OPTIONAL) billKey?: string;
  @Money('What is on the card') balance!: Decimal;
  @Currency('Its currency') currency!: string;
  @Time('When the session ends by itself') expiresAt!: string;
}

export class EndingRequest {
  @Text('Of ["end", session] under the bill key') signature!: string;
}

export class RegistrationRequest {
  @Text('An enrolled terminal') terminal!: string;
  @Nested('Of the destination card, for ["registration", session, number, terminal]', BillRequest)
  bill!: BillRequest;
  @Text("Of the same array, under the terminal's key") signature!: string;
}

export class RegistrationReply {
  @Text('For the sources to sign as their destination') id!: string;
  @Time('When it stops working') expiresAt!: string;
}

export class DestinationRequest {
  @Text("The receiving card's live session. Give this or `registration`.", OPTIONAL)
  session?: string;
  @Text('Of ["receive", session] under its bill key. A guarded session needs it.', OPTIONAL)
  signature?: string;
  @Text('Its registration at a terminal', OPTIONAL) registration?: string;
}

export class CardTransferRequest {
  @NestedList('One from each source card', BillRequest, { min: 1, max: MAX_SOURCES })
  bills!: BillRequest[];
  @Nested('The receiving card', DestinationRequest) to!: DestinationRequest;
  @Money('From each source; its whole balance where absent', OPTIONAL) amount?: Decimal;
  @Names('The charges whose rights move; all where absent', MAX_RIGHTS_IN_A_TRANSFER, OPTIONAL)
  rights?: string[];
}

export class SourceReply {
  @Flag('False only where something else reached the source or the destination at the same moment')
  moved!: boolean;
  @Text('The transfer', OPTIONAL) id?: string;
  @Money('What it moved', OPTIONAL) amount?: Decimal;
  @Text('Why it did not move: the code of a problem', OPTIONAL) code?: string;
}

export class CardTransferReply {
  @Money("The destination's, just afterwards") balance!: Decimal;
  @Currency('Its currency') currency!: string;
  @NestedList('For each bill, in order', SourceReply) transfers!: SourceReply[];
}
