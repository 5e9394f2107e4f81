import { Choice, Count, OPTIONAL } from '#api/http';
import { BEARERS, MAX_DEADLINE_SECONDS, type ReportRules } from './rules.js';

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
