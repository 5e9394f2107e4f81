import { checks, Choice, Count, Field, NestedList, OPTIONAL, Text, Time } from '#api/http';
import { type Finding, FINDING_CODES } from '#verifier';

const STATUSES = ['running', 'passed', 'failed'] as const;

class FindingReply {
  @Choice('Stable, and listed in the manual', FINDING_CODES) code!: string;
  @Text('The stream of the event at fault', OPTIONAL) stream?: string;
  @Count('Its revision', OPTIONAL) revision?: number;
  @Text('The read model at fault', OPTIONAL) projection?: string;
  @Text('Its document', OPTIONAL) document?: string;
  @Text('For people') detail!: string;
}

export class AuditReply {
  @Choice('It has failed if it has a finding', STATUSES) status!: (typeof STATUSES)[number];
  @Time('When it was asked for') startedAt!: string;
  @Time('When it ended', OPTIONAL) finishedAt?: string;
  @Count('Events examined so far') events!: number;
  @NestedList('Up to 100 of each code. For a member it is always empty.', FindingReply)
  findings!: readonly Finding[];
  @Field(
    'Event types that moved money by no rule that this release knows. Each is a finding too.',
    checks.listOf(checks.anyText, 0, 100),
    { type: [String] },
    OPTIONAL,
  )
  unexplainedTypes?: readonly string[];
}
