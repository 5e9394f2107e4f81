import { useState } from 'preact/hooks';
import { path } from '../api.js';
import { AMOUNT_PATTERN, PERCENT_PATTERN, percentOf, rateOf, withoutZeros } from '../format.js';
import type { List, Tariff } from '../replies.js';
import { useSession } from '../session.js';
import { Action, Field, type Filled } from '../ui/form.js';
import { Icon } from '../ui/icons.js';
import { Page, Panel, Stat } from '../ui/layout.js';
import { Empty, Loaded } from '../ui/states.js';
import { moneyColumn, Table } from '../ui/table.js';
import { useQuery } from '../use-query.js';

type Priced = Tariff & { currency: string };

export function Tariffs() {
  const { is } = useSession();
  const answer = useQuery<List<Priced>>('/v1/tariffs', { whole: true });
  return (
    <Page
      title="Tariffs"
      about="The operator’s fees, and wholesale prices by name"
      actions={
        is('operator') && <SetTariff taken={answer.data?.items.map(({ currency }) => currency)} />
      }
    >
      <Loaded answer={answer}>
        {({ items }) =>
          items.length === 0 ? (
            <Panel>
              <Empty title="No tariff has been set">
                Nothing can be charged in a currency until it has one.
              </Empty>
            </Panel>
          ) : (
            <div class="halves">
              {items.map((tariff) => (
                <Panel
                  key={tariff.currency}
                  title={tariff.currency}
                  actions={is('operator') && <SetTariff tariff={tariff} />}
                >
                  <Terms {...tariff} />
                </Panel>
              ))}
            </div>
          )
        }
      </Loaded>
    </Page>
  );
}

function Terms({ currency, sellerFee, homeFee, valueClasses }: Priced) {
  return (
    <>
      <dl class="pair">
        <Stat title="Seller’s fee">{percentOf(sellerFee)}%</Stat>
        <Stat title="Home’s fee">{percentOf(homeFee)}%</Stat>
      </dl>
      <Table
        rows={Object.entries(valueClasses).map(([name, price]) => ({ name, price, currency }))}
        columns={[{ title: 'Value class', cell: ({ name }) => name }, moneyColumn('price')]}
        empty={<p class="footnote">It has no value classes, so sellers name their own prices.</p>}
      />
    </>
  );
}

function tariffIn(form: Filled): Tariff {
  const prices = form.list('price');
  return {
    sellerFee: rateOf(form.text('sellerFee')),
    homeFee: rateOf(form.text('homeFee')),
    valueClasses: Object.fromEntries(
      form.list('class').map((name, at) => [name, prices[at] ?? '']),
    ),
  };
}

function SetTariff({ tariff, taken = [] }: { tariff?: Priced; taken?: string[] }) {
  const fee = (name: 'sellerFee' | 'homeFee') =>
    ({
      name,
      defaultValue: tariff && percentOf(tariff[name]),
      pattern: PERCENT_PATTERN,
      inputMode: 'decimal',
      required: true,
    }) as const;
  return (
    <Action
      {...(tariff
        ? { label: 'Change', title: `Change the tariff in ${tariff.currency}` }
        : { label: 'Add a tariff', icon: 'plus', primary: true })}
      confirm="Set the tariff"
      command={(form) => ({
        method: 'PUT',
        path: path`/v1/tariffs/${tariff?.currency ?? form.text('currency')}`,
        body: tariffIn(form),
      })}
    >
      <p>It holds for every charge from now on, and changes none that was made.</p>
      {!tariff && (
        // The same request would replace a tariff that exists, with all its value classes.
        <Field
          label="Currency"
          name="currency"
          hint="An ISO 4217 code in capitals, which has no tariff yet"
          pattern={`(?!(${taken.join('|')})$)[A-Z]{3}`}
          required
        />
      )}
      <div class="row">
        <Field label="Seller’s fee, %" {...fee('sellerFee')} />
        <Field label="Home’s fee, %" {...fee('homeFee')} />
      </div>
      <ValueClasses initial={tariff?.valueClasses ?? {}} />
    </Action>
  );
}

function ValueClasses({ initial }: { initial: Tariff['valueClasses'] }) {
  const [rows, setRows] = useState(() =>
    Object.entries(initial).map(([name, price], key) => ({
      key,
      name,
      price: withoutZeros(price),
    })),
  );
  const blank = { key: (rows.at(-1)?.key ?? 0) + 1, name: '', price: '' };
  // Of two prices with one name, one would be dropped in silence.
  const isRepeated = (row: (typeof rows)[number]) =>
    rows.find(({ name }) => name === row.name) !== row;
  return (
    <fieldset>
      <legend>Value classes</legend>
      {rows.map((row) => (
        <div key={row.key} class="row">
          <input
            name="class"
            aria-label="Name"
            placeholder="Name"
            pattern="[\w.\-]{1,64}"
            required
            value={row.name}
            ref={(input) =>
              input?.setCustomValidity(isRepeated(row) ? 'This name is used twice.' : '')
            }
            onInput={({ currentTarget: { value: name } }) =>
              setRows(rows.map((each) => (each === row ? { ...row, name } : each)))
            }
          />
          <input
            name="price"
            aria-label="Price"
            placeholder="Price"
            pattern={AMOUNT_PATTERN}
            inputMode="decimal"
            required
            defaultValue={row.price}
          />
          <button
            type="button"
            class="quiet"
            aria-label={`Remove ${row.name}`}
            onClick={() => setRows(rows.filter((each) => each !== row))}
          >
            <Icon name="cross" />
          </button>
        </div>
      ))}
      <button type="button" onClick={() => setRows([...rows, blank])}>
        <Icon name="plus" />
        Add a value class
      </button>
    </fieldset>
  );
}
