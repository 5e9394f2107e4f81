import { fail, invalidField, memberInView } from '#kernel/ledger';
import { fieldsOf, type IndexRange } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import type { LineDocument } from './lines.projection.js';
import { ListLines } from './list-lines.js';
import { Periods } from './periods.js';
import { LineReply } from './settlement.shapes.js';
import { StreamLines } from './stream-lines.js';

export async function rangeOf(
  { context, id, query }: ListLines | StreamLines,
  periods: Periods,
): Promise<IndexRange> {
  const member = memberInView(context, query.member) ?? fail(invalidField('member', 'is required'));
  return { index: 'byMember', equal: [member], ...(await periods.bounds(id)) };
}

export function lineReply(document: Document<LineDocument>): LineReply {
  const { sequence, ...line } = fieldsOf(document);
  return line;
}
