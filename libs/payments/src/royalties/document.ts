import { eventType, type Instant, type Problem, problem } from '#kernel/ledger';
import { type Amount, type Decimal, parseDecimal } from '#kernel/money';
import type { Network } from '#payments/members';

/** The terms on which any seller may serve another member's document. An identifier carries them. */
export interface DocumentTerms {
  readonly id: string;
  readonly owner: string;
  /** A DOI or a URN. */
  readonly document: string;
  readonly currency: string;
  readonly royalty: Decimal;
  /** What the server gets on top of the royalty. */
  readonly commission: Decimal;
  readonly expiresAt: string;
  readonly redirectUrl: string;
}

/** No charge reads it. It is the proof that the owner asked for these terms. */
export const DocumentSigned = eventType<DocumentTerms>('DocumentSigned');

const ownerSuspended = problem(
  'owner_suspended',
  403,
  "The document's owner is suspended, so it cannot be sold just now.",
);
const documentExpired = ({ redirectUrl }: DocumentTerms): Problem => ({
  ...problem('document_expired', 410, `This copy has expired. The document is at ${redirectUrl}`),
  redirectUrl,
});

export const priceOfDocument = ({
  royalty,
  commission,
}: Pick<DocumentTerms, 'royalty' | 'commission'>): Amount =>
  parseDecimal(royalty) + parseDecimal(commission);

/** Why a sale cannot be made under these terms, if it has any. */
export function documentProblem(
  terms: DocumentTerms | undefined,
  { members }: Network,
  at: Instant,
): Problem | undefined {
  if (!terms) return undefined;
  if (at >= Date.parse(terms.expiresAt)) return documentExpired(terms);
  return members.get(terms.owner)?.suspended ? ownerSuspended : undefined;
}
