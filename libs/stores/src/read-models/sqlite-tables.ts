import { identifier } from './identifier.js';
import type { Collection } from './read-store.js';

export const table = ({ name }: Pick<Collection, 'name'>): string => `"${identifier(name)}"`;

export const column = (field: string): string =>
  field === '_id' ? 'id' : `json_extract(body, '$.${identifier(field)}')`;
