import { getMetadataStorage, validateSync } from 'class-validator';
import { fail, invalidField } from '#kernel/ledger';
import { type Check, type Fault, isRecord } from './checks.js';

/** A class whose fields are declared with the decorators of `fields.ts`. */
export type Shape<Instance extends object = object> = new () => Instance;

const MAX_ECHOED_NAME = 100;

// class-validator goes through the rules of every class for each object that it checks. They never change.
const storage = getMetadataStorage();
const findRules = storage.getTargetValidationMetadatas.bind(storage);
const foundRules = new Map<unknown, ReturnType<typeof findRules>>();
storage.getTargetValidationMetadatas = (shape, ...options) => {
  if (!knownFields.has(shape as Shape)) return findRules(shape, ...options);
  const rules = foundRules.get(shape) ?? findRules(shape, ...options);
  foundRules.set(shape, rules);
  return rules;
};

const knownFields = new Map<Shape, Set<string>>();

function fieldsOf(shape: Shape): Set<string> {
  let fields = knownFields.get(shape);
  if (!fields) {
    const rules = findRules(shape, '', true, false);
    fields = new Set(rules.map(({ propertyName }) => propertyName));
    knownFields.set(shape, fields);
  }
  return fields;
}

/** The first way in which a value differs from a shape. */
export function shapeFault(shape: Shape, value: unknown): Fault | undefined {
  if (!isRecord(value)) return { complaint: 'must be an object' };
  // Done here and first, since a key such as `constructor` would mislead the validator's own check.
  const fields = fieldsOf(shape);
  const unknown = Object.keys(value).find((key) => !fields.has(key));
  if (unknown !== undefined) {
    const known = fields.size > 0 ? `the fields are ${[...fields].join(', ')}` : 'there are none';
    return { path: [unknown], complaint: `is not a known field: ${known}` };
  }
  if (fields.size === 0) return undefined;

  const [error] = validateSync(Object.assign(new shape(), value), { forbidUnknownValues: false });
  if (!error) return undefined;
  const { check } = error.contexts?.field as { check: Check };
  const fault = check(error.value) as Fault;
  return { ...fault, path: [error.property, ...(fault.path ?? [])] };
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
