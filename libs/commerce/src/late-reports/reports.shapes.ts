import { Choice, Count, NestedList, OPTIONAL, Text } from '#api/http';
import { BEARERS, MAX_DEADLINE_SECONDS, type ReportRules } from './rules.js';
import { MAX_LINES } from './upload.js';

export class RejectionReply {
  @Count('Its number, from 1, blank lines included') line!: number;
  @Text('The code of a problem') code!: string;
  @Text('For `invalid_request`, the field at fault', OPTIONAL) field?: string;
}

export class ReportReply {
  @Count('Lines that this upload charged') charged!: number;
  @Count('Lines that were paid for already') duplicates!: number;
  @NestedList('The others, in order', RejectionReply, { max: MAX_LINES })
  rejected!: RejectionReply[];
}

export class ReportRulesShape {
  @Count('How old a line may be; seven days where absent', {
    max: MAX_DEADLINE_SECONDS,
    optional: true,
  })
  deadlineSeconds?: number;
  @Choice(
    "Who bears a line that exceeds the customer's credit; the seller where absent",
    BEARERS,
    OPTIONAL,
  )
  excessBorneBy?: ReportRules['excessBorneBy'];
}
