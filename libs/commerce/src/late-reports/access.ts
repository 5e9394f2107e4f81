import { checks, MAX_TEXT_LENGTH, MAX_URL_LENGTH } from '#api/http';
import { fieldsIn, parseLogLine } from '#api/text';
import { type Instant, invalidField, isProblem, type Problem, problem } from '#kernel/ledger';
import type { Decimal } from '#kernel/money';
import type { Conditions } from '#payments/charges';

const malformedLine = problem('malformed_line', 400, 'The line is not in Common Log Format.');
const notDelivered = problem('not_delivered', 422, 'The response delivered no content.');

/** What one line of a seller's log says was served. */
export interface Access extends Conditions {
  readonly id: string;
  readonly token: string;
  readonly address: string;
  /** The start of the second in which it was served, by the seller's clock. */
  readonly time: Instant;
  readonly resource: string;
  readonly valueClass?: string;
  readonly price?: Decimal;
  readonly currency?: string;
  readonly identifier?: string;
  /** `true`, or the most that the customer agreed to pay. */
  readonly confirmed?: string;
}

const amount = checks.decimal('0', checks.MAX_AMOUNT);
const count: checks.Check = (value) =>
  checks.integer(0, 2 ** 32)(/^\d+$/.test(value as string) ? Number(value) : value);

const FIELDS = {
  id: checks.text(MAX_TEXT_LENGTH),
  token: checks.text(MAX_TEXT_LENGTH),
  valueClass: checks.name,
  price: amount,
  currency: checks.currency,
  identifier: checks.text(MAX_URL_LENGTH),
  resource: checks.text(MAX_URL_LENGTH),
  confirmed: (value) => (value === 'true' || value === 'false' ? undefined : amount(value)),
  maxCount: count,
  maxSeconds: count,
} satisfies Record<string, checks.Check>;

type Fields = Partial<Record<keyof typeof FIELDS, string>>;

const isField = (name: string): name is keyof Fields => Object.hasOwn(FIELDS, name);
const numberIn = (text?: string) => (text === undefined ? undefined : Number(text));

export function accessIn(line: string): Access | Problem {
  const request = parseLogLine(line);
  if (!request) return malformedLine;
  const { visitor: address, time, method, path, status, rest } = request;
  const hasBody = method !== 'HEAD' && status !== 204 && status !== 205;
  if (status < 200 || status >= 300 || !hasBody) return notDelivered;

  const fields = knownFields(rest);
  if (isProblem(fields)) return fields;
  const { id, token, valueClass, price, identifier, resource = path } = fields;
  if (token === undefined) return invalidField('token', 'is required');
  if (id === undefined) return invalidField('id', 'is required');
  if ((valueClass ?? price ?? identifier) === undefined)
    return invalidField('valueClass', 'or price is required');
  if (valueClass !== undefined && price !== undefined)
    return invalidField('price', 'cannot be given together with valueClass');
  const unfit = FIELDS.resource(resource);
  if (unfit) return invalidField('resource', unfit.complaint);

  return {
    ...fields,
    ...{ id, token, address, time },
    // Some sites put the token in the path, and the resource goes into the log for ever.
    resource: resource.replaceAll(token, '-'),
    confirmed: fields.confirmed === 'false' ? undefined : fields.confirmed,
    maxCount: numberIn(fields.maxCount),
    maxSeconds: numberIn(fields.maxSeconds),
  };
}

/** A log has other fields for other readers. One of ours that comes twice may be a visitor's forgery. */
function knownFields(text: string): Fields | Problem {
  const fields: Fields = {};
  for (const [name, value] of fieldsIn(text)) {
    if (!isField(name)) continue;
    const complaint = name in fields ? 'is given twice' : FIELDS[name](value)?.complaint;
    if (complaint) return invalidField(name, complaint);
    fields[name] = value;
  }
  return fields;
}
