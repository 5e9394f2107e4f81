import { CsvError, parse } from 'csv-parse/sync';
import { pathText, shapeFault, uploadedText } from '#api/http';
import { fail, invalidField } from '#kernel/ledger';
import { CardRequest, MAX_BATCH, type WantedCard } from './cards.shapes.js';

const COLUMNS = ['value', 'currency', 'expiresAt', 'balanceLimit'];

interface Row {
  readonly record: string[];
  readonly info: { readonly lines: number };
}

const refuse = (line: number, field: string, complaint: string): never =>
  fail(invalidField(field, complaint, `line ${line}: `));

/** Reads a CSV file with a header and a row for each card. Any fault names its line, and issues none. */
export async function readBatchFile(bytes: Buffer): Promise<WantedCard[]> {
  const text = await uploadedText(bytes);
  // Excel may name the delimiter on a line of its own. No column's name holds one, so the header shows it too.
  const table = text.replace(/^"?sep=."?(?=\n)/i, '');
  const delimiter = /[,;\t|]/.exec(table)?.[0] ?? ',';
  const [header, ...rows] = rowsOf(table, delimiter);
  if (!header || rows.length === 0 || rows.length > MAX_BATCH) {
    return fail(invalidField('body', `must have a header and 1 to ${MAX_BATCH} rows`));
  }
  const columns = columnsOf(header);

  return rows.map(({ record, info: { lines: line } }) => {
    const lost = columns.slice(record.length).find(Boolean);
    if (lost)
      refuse(
        line,
        lost,
        'has no cell, so the file may be cut short. Leave a cell empty, and not out.',
      );
    const cells = record.flatMap((cell, index) => {
      const column = columns[index];
      if (cell === '') return [];
      if (!column)
        return refuse(line, 'body', `has a value in column ${index + 1}, which has no name`);
      // Where commas are not the delimiter they are often the decimal mark, and a point groups thousands.
      if (delimiter !== ',' && /^[1-9]\d{0,2}\.\d{3}$/.test(cell)) {
        refuse(
          line,
          column,
          `is ${cell}, which may mean thousands: write ${cell}0 or ${cell.replace('.', '')}`,
        );
      }
      return [[column, cell] as const];
    });
    const terms = Object.fromEntries(cells);
    const fault = shapeFault(CardRequest, terms);
    if (fault) refuse(line, pathText(fault.path ?? []), fault.complaint);
    return { terms: terms as unknown as CardRequest, where: `line ${line}: ` };
  });
}

function rowsOf(table: string, delimiter: string): Row[] {
  try {
    const rows = parse(table, {
      delimiter,
      info: true,
      trim: true,
      relax_column_count: true,
    }) as unknown as Row[];
    return rows
      .map(({ record, info }) => ({ record: record.map((cell) => cell.trim()), info }))
      .filter(({ record }) => record.some((cell) => cell !== ''));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return refuse(Number(error.lines), 'body', 'has a quotation mark out of place');
  }
}

/** Names may differ in case, spaces and underscores. An unnamed column must stay empty. */
function columnsOf({ record, info: { lines: line } }: Row): (string | undefined)[] {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const columns = record.map((name) => {
    if (name === '') return undefined;
    const complaint = `must start with a header of ${COLUMNS.join(', ')}, and "${name.slice(0, 100)}" is none of those`;
    return (
      COLUMNS.find((column) => plain(column) === plain(name)) ?? refuse(line, 'body', complaint)
    );
  });
  const twice = columns.find((column, index) => column && columns.indexOf(column) < index);
  return twice ? refuse(line, twice, 'is in the header twice') : columns;
}
