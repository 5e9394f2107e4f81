import { getMetadataStorage, validateSync } from 'class-validator';
import { fail, invalidField } from '#kernel/ledger';
import { type Check, type Fault, isRecord } from './checks.js';

/** A class whose fields are declared with the decorators of `fields.ts`. */
export type Shape<Instance extends object = object> = new () => Instance;

const MAX_ECHOED_NAME = 100;

/** What `Field` keeps in class-validator's metadata, as its rule's context. */
export interface FieldRule {
  readonly check: Check;
  readonly description: string;
  readonly schema: object;
}

interface Rules {
  readonly fields: ReadonlyMap<string, FieldRule | undefined>;
  /** Some come from class-validator's own decorators. */
  readonly hasOthers: boolean;
}

const knownRules = new Map<Shape, Rules>();

/** class-validator searches the rules of every class for each object that it checks, so they are looked up once. */
function rulesOf(shape: Shape): Rules {
  let rules = knownRules.get(shape);
  if (!rules) {
    const found = getMetadataStorage().getTargetValidationMetadatas(shape, '', true, false);
    const fields = new Map<string, FieldRule | undefined>();
    for (const { name, propertyName, context } of found)
      fields.set(
        propertyName,
        name === 'field' ? (context as FieldRule) : fields.get(propertyName),
      );
    knownRules.set(
      shape,
      (rules = { fields, hasOthers: found.some(({ name }) => name !== 'field') }),
    );
  }
  return rules;
}

export const fieldsOf = (shape: Shape): Rules['fields'] => rulesOf(shape).fields;

/** The first way in which a value differs from a shape. */
export function shapeFault(shape: Shape, value: unknown): Fault | undefined {
  if (!isRecord(value)) return { complaint: 'must be an object' };
  const { fields, hasOthers } = rulesOf(shape);
  const unknown = Object.keys(value).find((key) => !fields.has(key));
  if (unknown !== undefined) {
    const known =
      fields.size > 0 ? `the fields are ${[...fields.keys()].join(', ')}` : 'there are none';
    return { path: [unknown], complaint: `is not a known field: ${known}` };
  }
  for (const [name, rule] of fields) {
    const fault = rule?.check(value[name]);
    if (fault) return { ...fault, path: [name, ...(fault.path ?? [])] };
  }
  const [error] = hasOthers ? validateSync(Object.assign(new shape(), value)) : [];
  const [text = ''] = Object.values(error?.constraints ?? {});
  return error && { path: [error.property], complaint: text.replace(`${error.property} `, '') };
}

/** A path as people write it: `rules[2].seller`. */
export function pathText(path: readonly string[]): string {
  return path
    .map((part) => part.slice(0, MAX_ECHOED_NAME).toWellFormed())
    .map((part, index) =>
      /^\d+$/.test(part) && index > 0 ? `[${part}]` : `${index ? '.' : ''}${part}`,
    )
    .join('');
}

/** The value, if it has the shape. Otherwise a 400 that names the field. */
export function requireShape<Instance extends object>(
  shape: Shape<Instance>,
  value: unknown,
): Instance {
  const fault = shapeFault(shape, value);
  return fault
    ? fail(invalidField(pathText(fault.path ?? ['body']), fault.complaint))
    : (value as Instance);
}

/** Fails if two items of a list have one id. */
export function requireUniqueIds(field: string, items: readonly { readonly id: string }[]): void {
  const index = items.findIndex(({ id }, at) => items.findIndex((other) => other.id === id) < at);
  if (index >= 0) fail(invalidField(`${field}[${index}].id`, 'is that of an earlier item'));
}

/** Fails unless the request has at most one of two fields. */
export function requireNotBoth<Request>(
  request: Request,
  first: keyof Request & string,
  second: keyof Request & string,
  path = '',
): void {
  if (request[first] !== undefined && request[second] !== undefined) {
    fail(invalidField(path + second, `cannot be given together with ${first}`));
  }
}

/** Fails unless the request has exactly one of two fields. */
export function requireOneOf<Request>(
  request: Request,
  first: keyof Request & string,
  second: keyof Request & string,
  path = '',
): void {
  requireNotBoth(request, first, second, path);
  if (request[first] === undefined && request[second] === undefined) {
    fail(invalidField(path + first, `or ${second} is required`));
  }
}
