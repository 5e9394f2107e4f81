import { pipeline, Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { stringify } from 'csv-stringify';
import { isDecimal } from '#kernel/money';

/** A spreadsheet runs a cell that starts so, even after white space or in full-width letters. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** The library's own escaping would turn negative amounts into text too. */
export const csvCell = (text: string): string =>
  FORMULA.test(text) && !isDecimal(text) ? `'${text}` : text;

/** Streams rows as RFC 4180 CSV. The file's name comes from code, never from a user's text. */
export function csvFile<Row extends object>(
  fileName: string,
  columns: readonly (keyof Row & string)[],
  rows: Iterable<Row> | AsyncIterable<Row>,
): StreamableFile {
  const csv = stringify({
    header: true,
    columns,
    record_delimiter: 'windows',
    // Semicolons and tabs are quoted too, for spreadsheets that would split a cell at them.
    quoted_match: /[\r\n;\t]/,
    cast: { string: csvCell, boolean: String },
  });
  // A failure destroys `csv`, which breaks the connection: a cut file must not look whole.
  pipeline(Readable.from(rows), csv, () => undefined);
  return new StreamableFile(csv, {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="${fileName}"`,
  });
}
