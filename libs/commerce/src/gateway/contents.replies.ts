import { PublicUrl } from '#api/http';
import { fieldsOf } from '#kernel/projections';
import type { Document } from '#stores/read-models';
import type { ContentDocument } from './contents.projection.js';
import { CountedContentReply } from './contents.shapes.js';
import { contentReply } from './registration.js';

export function counted(
  document: Document<ContentDocument>,
  publicUrl: PublicUrl,
): CountedContentReply {
  const { status, sequence, accessCount, lastAccessedAt, ...content } = fieldsOf(document);
  return { ...contentReply(content, publicUrl), accessCount, lastAccessedAt };
}
