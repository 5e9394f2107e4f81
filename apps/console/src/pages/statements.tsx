import { path } from '../api.js';
import { timeText } from '../format.js';
import { type Asked, linkTo, refine } from '../place.js';
import type { List, Settlement, Statement, Statements as Issued } from '../replies.js';
import { useSession } from '../session.js';
import { Download } from '../ui/download.js';
import { Filters, type Options, Select } from '../ui/filters.js';
import { Action } from '../ui/form.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { moneyColumn, Table } from '../ui/table.js';
import { useQuery } from '../use-query.js';
import { StatementCard } from './statement-card.js';
import { OPEN, StatementLines } from './statement-lines.js';

export function Statements(asked: Asked) {
  const { is } = useSession();
  const answer = useQuery<List<Settlement>>('/v1/settlements', { whole: true });
  return (
    <Page
      title="Statements"
      about="What each period came to, and who owes whom"
      actions={is('operator') && <ClosePeriod />}
    >
      <Loaded answer={answer}>
        {({ items }) => {
          const { period = items.at(-1)?.id ?? OPEN, member } = asked;
          const closed: Options = items.map(({ id, closedAt }) => [
            id,
            `Period ${id}, to ${timeText(closedAt)}`,
          ]);
          return (
            <>
              <Filters>
                <Select
                  label="Period"
                  name="period"
                  value={period}
                  options={[[OPEN, 'The open period'], ...closed.toReversed()]}
                />
                {period !== OPEN && (
                  <Download address={path`/v1/settlements/${period}/statements.csv`}>
                    Statements CSV
                  </Download>
                )}
              </Filters>
              {period === OPEN ? (
                <StatementLines period={period} chosen={member} />
              ) : (
                <Settled period={period} chosen={member} />
              )}
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Settled({ period, chosen }: { period: string; chosen?: string }) {
  const { member } = useSession();
  const answer = useQuery<Issued>(path`/v1/settlements/${period}`);
  return (
    <Loaded answer={answer}>
      {({ id, statements, operator = [] }) => {
        const shown = member?.id ?? chosen ?? statements[0]?.member;
        if (statements.length === 0) {
          return (
            <Panel>
              <Empty title="No statement for this period">
                Nothing moved, and nothing was carried in.
              </Empty>
            </Panel>
          );
        }
        return (
          <>
            {!member && <AllStatements {...{ id, statements, shown }} />}
            <div class="halves">
              {statements
                .filter((statement) => statement.member === shown)
                .map((statement) => (
                  <StatementCard key={statement.currency} statement={statement} />
                ))}
            </div>
            <StatementLines period={id} chosen={shown} />
            {operator.length > 0 && (
              <Panel title="The operator’s own" about="With the members’ nets, it sums to zero.">
                <Table
                  rows={operator}
                  columns={[
                    { title: 'Currency', cell: ({ currency }) => currency },
                    ...(['fees', 'adjustments', 'net', 'payable'] as const).map((name) =>
                      moneyColumn(name),
                    ),
                  ]}
                />
              </Panel>
            )}
          </>
        );
      }}
    </Loaded>
  );
}

function AllStatements({
  id,
  statements,
  shown,
}: {
  id: string;
  statements: Statement[];
  shown?: string;
}) {
  return (
    <Panel title="All members" about="Choose one for its statement and lines.">
      <Table
        rows={statements}
        columns={[
          {
            title: 'Member',
            cell: ({ member }) => (
              <a
                href={linkTo('statements', { period: id, member })}
                aria-current={member === shown}
              >
                {member}
              </a>
            ),
          },
          ...(['sales', 'purchases', 'fees', 'adjustments', 'net', 'payable'] as const).map(
            (name) => moneyColumn(name),
          ),
        ]}
      />
    </Panel>
  );
}

function ClosePeriod() {
  return (
    <Action<Settlement>
      label="Close the period"
      confirm="Close and issue statements"
      primary
      command={() => ({ method: 'POST', path: '/v1/settlements' })}
      onDone={({ id }) => refine({ period: id })}
    >
      <p>
        Every member gets a statement of all that has happened since the last cut. This cannot be
        undone: a later correction goes on the next statement.
      </p>
    </Action>
  );
}
