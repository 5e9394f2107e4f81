import { checks, Count, Field, Hex, Nested, OPTIONAL, Text, Time } from '#api/http';

/** What houses say to each other is checked like any request, and so are their answers. */

export const TOPICS = ['directory', 'relay', 'entries', 'books'] as const;
export type Topic = (typeof TOPICS)[number];

export const KEY_HEADER = 'farthing-key';
export const SIGNATURE_HEADER = 'farthing-signature';

export const AnyObject = (description: string, options?: typeof OPTIONAL) =>
  Field(
    description,
    (value) => (checks.isRecord(value) ? undefined : { complaint: 'must be an object' }),
    { type: Object },
    options,
  );

export class Envelope {
  @Hex('The key of the house that it is for', 64) to!: string;
  @Time('When it was sent') time!: string;
  @Text('Makes each request, and so each answer, unique') nonce!: string;
  @AnyObject('By topic') content!: object;
}

class SignedProblem {
  @Text('As in any problem') code!: string;
  @Count('Likewise', { min: 400, max: 599 }) status!: number;
  @Text('Likewise', { maxLength: 4096 }) detail!: string;
  @Text('Likewise', OPTIONAL) field?: string;
}

export class Answer {
  @AnyObject('By topic', OPTIONAL) content?: object;
  @Nested('In the place of the content', SignedProblem, OPTIONAL) problem?: SignedProblem;
}
