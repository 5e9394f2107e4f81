import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { withQuery } from '../api.js';
import { countText, wordsOf } from '../format.js';
import type { Decimal, List } from '../replies.js';
import { useQuery } from '../use-query.js';
import { Loaded } from './states.js';
import { Money } from './values.js';

const PAGE_ROWS = 25;

export interface Column<Row> {
  readonly title: string;
  readonly kind?: 'count' | 'money' | 'actions';
  readonly cell: (row: Row) => ComponentChildren;
}

/** A column that is `false` is left out, for those that only some callers get. */
export type Columns<Row> = readonly (Column<Row> | false)[];

export const moneyColumn = <Field extends string>(
  field: Field,
  title = wordsOf(field),
): Column<Record<Field | 'currency', Decimal>> => ({
  title,
  kind: 'money',
  cell: (row) => <Money amount={row[field]} currency={row.currency} bare />,
});

export const countColumn = <Field extends string>(
  field: Field,
  title = wordsOf(field),
): Column<Record<Field, number>> => ({
  title,
  kind: 'count',
  cell: (row) => countText(row[field]),
});

interface Props<Row> {
  readonly columns: Columns<Row>;
  /** Keeps a row's dialog or open details with it when other rows come and go. */
  readonly keyOf?: (row: Row) => string;
  readonly empty?: ComponentChildren;
}

export function Table<Row>({ columns, keyOf, rows, empty }: Props<Row> & { rows: readonly Row[] }) {
  if (rows.length === 0) return <>{empty}</>;
  const shown = columns.filter((column) => column !== false);
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {shown.map(({ title, kind }) => (
              <th key={title} scope="col" class={kind}>
                <span>{title}</span>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <tr key={keyOf?.(row) ?? index}>
              {shown.map(({ title, kind, cell }) => (
                <td key={title} class={kind} data-title={title}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

interface PagedProps<Reply> {
  readonly address: string;
  readonly live?: boolean;
  readonly children: (reply: Reply) => ComponentChildren;
}

/** One page of a list at a time. Cursors only lead on, so it keeps those that lead back. */
export function Paged<Reply extends List<unknown>>({ address, live, children }: PagedProps<Reply>) {
  const [trail, setTrail] = useState({ address, cursors: [] as string[] });
  const cursors = trail.address === address ? trail.cursors : [];
  const answer = useQuery<Reply>(withQuery(address, { limit: PAGE_ROWS, cursor: cursors.at(-1) }), {
    live,
  });
  const turnTo = (cursors: string[]) => {
    if (!answer.outdated) setTrail({ address, cursors });
  };
  return (
    <Loaded answer={answer}>
      {(reply) => (
        <>
          {children(reply)}
          {(cursors.length > 0 || reply.next !== undefined) && (
            <div class="pager">
              <span aria-live="polite">Page {cursors.length + 1}</span>
              <button disabled={cursors.length === 0} onClick={() => turnTo(cursors.slice(0, -1))}>
                Previous
              </button>
              <button disabled={!reply.next} onClick={() => turnTo([...cursors, reply.next ?? ''])}>
                Next
              </button>
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}

export function PagedTable<Row>({
  address,
  live,
  ...table
}: Props<Row> & { address: string; live?: boolean }) {
  return (
    <Paged<List<Row>> {...{ address, live }}>
      {({ items }) => <Table {...table} rows={items} />}
    </Paged>
  );
}
