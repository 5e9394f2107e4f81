import { postingsOf } from '#kernel/ledger';
import { insert, type Projection } from '#kernel/projections';
import { COLUMNS, type Columns, Tally } from './statements.js';

export interface LineDocument extends Columns {
  readonly member: string;
  readonly currency: string;
  readonly time: string;
  readonly type: string;
  readonly reference: string;
  readonly counterparty: string;
  readonly account?: string;
  readonly resource?: string;
  /** The event's position. A period's lines are those between the positions of two cuts. */
  readonly sequence: number;
}

/** Each member's part in each event that moves money between members. Lines add up to statements. */
export const statementLines: Projection<LineDocument> = {
  name: 'statement_lines',
  version: 1,
  indexes: { byMember: ['member', 'sequence'] },
  amounts: COLUMNS,

  project(event) {
    const lines = new Tally().add(postingsOf(event)).lines();
    const about = event.data as Partial<Record<'id' | 'home' | 'account' | 'resource', string>>;
    return lines.map((line) =>
      insert(`${event.id}/${line.member}/${line.currency}`, {
        time: event.time,
        type: event.type,
        reference: about.id ?? event.id,
        counterparty: (lines.find(({ member }) => member !== line.member) ?? line).member,
        account: about.home === line.member ? about.account : undefined,
        resource: about.resource,
        sequence: event.position,
        ...line,
      }),
    );
  },
};
