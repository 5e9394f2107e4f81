import type { StreamableFile } from '@nestjs/common';
import { csvFile } from '#http';
import { ZERO } from '#money';
import type { AudienceReply } from './audience.shapes.js';

/** Each currency is a column and not a row, or a customer who pays in two would be counted in both. */
export function audienceAsCsv({ from, to, by, total, items }: AudienceReply): StreamableFile {
  const amounts = (['revenue', 'retail'] as const).flatMap((figure) =>
    Object.keys(total[figure] ?? {}).map((currency) => ({
      column: `${figure}${currency}`,
      figure,
      currency,
    })),
  );
  return csvFile<Record<string, unknown>>(
    `audience-${from}-${to}.csv`,
    [...by, 'accesses', 'free', 'sessions', 'customers', ...amounts.map(({ column }) => column)],
    items.map((row) => ({
      ...row,
      ...Object.fromEntries(
        amounts.map(({ column, figure, currency }) => [column, row[figure]?.[currency] ?? ZERO]),
      ),
    })),
  );
}
