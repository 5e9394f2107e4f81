import { type checks, Field, type FieldOptions } from '#api/http';

export const ANYONE = 'anyone';

const NAME = '[A-Za-z0-9][A-Za-z0-9._-]{0,63}';
const GRANTEE = new RegExp(`^(?:${NAME}|group:${NAME}(?::${NAME})?)$`);

export type Grantee =
  | { readonly kind: 'anyone' | 'account' | 'resource' }
  | { readonly kind: 'group'; readonly home: string };

/** Without a name, the group of all of a home's accounts. */
export const groupOf = (home: string, name?: string): string =>
  name === undefined ? `group:${home}` : `group:${home}:${name}`;

export function parseGrantee(grantee: string): Grantee {
  if (grantee === ANYONE) return { kind: 'anyone' };
  const [, home] = grantee.split(':');
  if (home !== undefined) return { kind: 'group', home };
  return { kind: grantee.startsWith('acc_') ? 'account' : 'resource' };
}

const isGrantee: checks.Check = (value) =>
  typeof value === 'string' && GRANTEE.test(value)
    ? undefined
    : { complaint: 'must be a resource, an account, group:HOME, group:HOME:NAME or anyone' };

export const GranteeField = (description: string, options?: FieldOptions) =>
  Field(description, isGrantee, { type: 'string', example: ANYONE }, options);
