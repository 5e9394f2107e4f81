import { formatDecimal, parseDecimal, ZERO } from '#kernel/money';
import { type Query, withQuery } from '../api.js';
import { DayChart, Legend } from '../charts/day-chart.js';
import { Ranking } from '../charts/ranking.js';
import { countText, DAY_MS, dayOf, moneyText, wordsOf } from '../format.js';
import type { Asked } from '../place.js';
import type { Audience } from '../replies.js';
import { Filters, Select } from '../ui/filters.js';
import { Page, Panel, Stat } from '../ui/layout.js';
import { Empty, Live, Loaded } from '../ui/states.js';
import { Money, Resource } from '../ui/values.js';
import { useQuery } from '../use-query.js';
import { useScope } from './audience-scope.js';

const TOP = 5;
const COUNTS = ['accesses', 'sessions', 'customers'] as const;

export function Overview(asked: Asked) {
  const { scope, controls } = useScope(asked);
  const answer = useQuery<Audience.Report>(withQuery('/v1/audience', { ...scope, limit: 1000 }), {
    live: true,
  });
  const currencies = currenciesOf(answer.data);
  const currency = currencies.find((each) => each === asked.currency) ?? currencies[0];
  return (
    <Page
      title="Overview"
      about="Charges at wholesale and free accesses, by day in UTC"
      actions={<Live answer={answer} />}
    >
      <Filters>
        {controls}
        {currencies.length > 1 && (
          <Select
            label="Currency"
            name="currency"
            value={currency}
            options={currencies.map((each) => [each, each])}
          />
        )}
      </Filters>
      <Loaded answer={answer}>
        {(report) =>
          report.items.length === 0 ? (
            <Panel>
              <Empty title="No accesses in these days">
                A new charge shows here within seconds. For older ones, choose an earlier day.
              </Empty>
            </Panel>
          ) : (
            <Charts {...{ report, scope, currency }} />
          )
        }
      </Loaded>
    </Page>
  );
}

/** That of the most days first. Amounts in different currencies cannot be compared. */
function currenciesOf(report: Audience.Report | undefined): string[] {
  const daysIn = (currency: string) =>
    report?.items.filter(({ revenue }) => currency in revenue).length ?? 0;
  return Object.keys(report?.total.revenue ?? {}).sort((a, b) => daysIn(b) - daysIn(a));
}

interface Props {
  readonly scope: Query;
  /** Absent where every access was anonymous. */
  readonly currency?: string;
}

function Charts({ report, scope, currency }: Props & { report: Audience.Report }) {
  const { total } = report;
  const days: string[] = [];
  for (let day = Date.parse(report.from); day <= Date.parse(report.to); day += DAY_MS)
    days.push(dayOf(day));
  const rows = days.map((day) => report.items.find((row) => row.day === day));
  const revenue = scope.as === 'home' ? 'Purchases' : 'Revenue';
  const retail = currency && total.retail?.[currency];

  return (
    <>
      <dl class="stats">
        {currency && (
          <Stat
            title={revenue}
            about={retail ? `${moneyText(retail, currency)} at retail` : 'Net of refunds'}
          >
            <Money amount={total.revenue[currency] ?? ZERO} currency={currency} />
          </Stat>
        )}
        <Stat title="Accesses" about={`${countText(total.free)} of them free`}>
          {countText(total.accesses)}
        </Stat>
        <Stat title="Sessions" about="With an access">
          {countText(total.sessions)}
        </Stat>
        <Stat title="Customers" about="Each counted once">
          {countText(total.customers)}
        </Stat>
      </dl>
      {currency && (
        <Panel title={`${revenue} by day`}>
          <DayChart
            label={`${revenue} by day`}
            days={days}
            series={[
              {
                name: revenue,
                values: rows.map((row) => parseDecimal(row?.revenue[currency] ?? ZERO)),
              },
            ]}
            text={(value) => moneyText(formatDecimal(value), currency)}
          />
        </Panel>
      )}
      <div class="halves">
        {scope.as === 'seller' ? (
          <Top title="Top homes" by="home" {...{ scope, currency }} />
        ) : (
          <Top title="Top sellers" by="seller" {...{ scope, currency }} />
        )}
        <Top title="Top contents" by="seller,resource" {...{ scope, currency }} />
      </div>
      <Panel title="Audience by day" actions={<Legend names={COUNTS.map(wordsOf)} />}>
        <DayChart
          label="Audience by day"
          days={days}
          series={COUNTS.map((name) => ({
            name: wordsOf(name),
            values: rows.map((row) => BigInt(row?.[name] ?? 0)),
          }))}
          text={countText}
        />
      </Panel>
    </>
  );
}

function Top({ title, by, scope, currency }: Props & { title: string; by: string }) {
  const answer = useQuery<Audience.Report>(
    withQuery('/v1/audience', { ...scope, by, top: TOP, rankIn: currency }),
    {
      live: true,
    },
  );
  const nameOf = ({ seller, home, resource }: Audience.Row) =>
    resource === undefined ? (
      (seller ?? home ?? 'Anonymous')
    ) : (
      <>
        <Resource name={resource} /> {scope.as !== 'seller' && <small>{seller}</small>}
      </>
    );
  const measureOf = ({ accesses, revenue }: Audience.Row) => {
    if (currency === undefined)
      return { value: BigInt(accesses), figure: <span>{countText(accesses)}</span> };
    const amount = revenue[currency] ?? ZERO;
    return { value: parseDecimal(amount), figure: <Money {...{ amount, currency }} /> };
  };
  return (
    <Panel title={title}>
      <Loaded answer={answer}>
        {({ items }) => (
          <Ranking
            ranks={items.map((row) => ({
              key: JSON.stringify([row.seller, row.home, row.resource]),
              name: nameOf(row),
              ...measureOf(row),
            }))}
          />
        )}
      </Loaded>
    </Panel>
  );
}
