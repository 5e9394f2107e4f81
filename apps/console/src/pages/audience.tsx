import { ZERO } from '#kernel/money';
import { withQuery } from '../api.js';
import { dateText, wordsOf } from '../format.js';
import { type Asked, refine } from '../place.js';
import type { Audience } from '../replies.js';
import { Download } from '../ui/download.js';
import { Filters } from '../ui/filters.js';
import { Page, Panel } from '../ui/layout.js';
import { Empty } from '../ui/states.js';
import { type Column, countColumn, Paged, Table } from '../ui/table.js';
import { Money, None, Resource } from '../ui/values.js';
import { useScope } from './audience-scope.js';

const DIMENSIONS = ['day', 'seller', 'resource', 'home', 'serviceClass'] as const;

export function AudienceReport(asked: Asked) {
  const { scope, controls } = useScope(asked);
  const by = (asked.by ?? 'resource').split(',');
  const query = { ...scope, by: by.join(',') };
  const toggle = (toggled: string) =>
    refine({ by: DIMENSIONS.filter((each) => by.includes(each) !== (each === toggled)).join(',') });

  return (
    <Page
      title="Audience"
      about="Who came for what, in totals that identify nobody"
      actions={<Download address={withQuery('/v1/audience.csv', query)}>Download CSV</Download>}
    >
      <Filters>
        {controls}
        <div class="toggles" role="group" aria-label="Group by">
          <span aria-hidden>Group by</span>
          {DIMENSIONS.map((dimension) => (
            <label key={dimension}>
              <input
                type="checkbox"
                checked={by.includes(dimension)}
                disabled={query.by === dimension}
                onChange={() => toggle(dimension)}
              />
              {wordsOf(dimension)}
            </label>
          ))}
        </div>
      </Filters>
      <Panel>
        <Paged<Audience.Report> address={withQuery('/v1/audience', query)} live>
          {(report) => (
            <Table
              columns={columnsOf(report)}
              rows={report.items.length > 0 ? [report.total, ...report.items] : []}
              empty={
                <Empty title="No accesses in these days">
                  Choose a longer span, or an earlier day.
                </Empty>
              }
            />
          )}
        </Paged>
      </Panel>
    </Page>
  );
}

function columnsOf({ by, total }: Audience.Report): Column<Audience.Row>[] {
  const nameOf = (row: Audience.Row, dimension: Audience.Dimension) => {
    const value = row[dimension];
    if (row === total) return dimension === by[0] && <strong class="total">Total</strong>;
    if (value === undefined) return <None />;
    if (dimension === 'resource') return <Resource name={value} />;
    return dimension === 'day' ? dateText(value) : value;
  };
  return [
    ...by.map((dimension) => ({
      title: wordsOf(dimension),
      cell: (row: Audience.Row) => nameOf(row, dimension),
    })),
    ...(['accesses', 'free', 'sessions', 'customers'] as const).map((name) => countColumn(name)),
    ...Object.keys(total.revenue).map((currency): Column<Audience.Row> => ({
      title: `${total.retail ? 'Purchases' : 'Revenue'}, ${currency}`,
      kind: 'money',
      cell: ({ revenue }) => <Money amount={revenue[currency] ?? ZERO} currency={currency} />,
    })),
  ];
}
