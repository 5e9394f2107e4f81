/**
 * The ways in which a program written for one OpenAPI document could fail against another.
 * A request may only come to be taken more widely, and a reply to be promised more firmly.
 */
export function breaksBetween(older, newer) {
  const breaks = [];
  for (const [path, operations] of Object.entries(older.paths)) {
    for (const [method, was] of Object.entries(operations)) {
      const is = newer.paths[path]?.[method];
      const found = is ? operationBreaks(inlined(was, older), inlined(is, newer)) : ['is gone'];
      for (const each of found) breaks.push(`${method.toUpperCase()} ${path}: ${each}`);
    }
  }
  return breaks;
}

/** With references followed, so that a schema may be renamed. One that holds itself ends there. */
function inlined(value, document, above = []) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((each) => inlined(each, document, above));
  const { $ref, allOf, ...rest } = value;
  if (above.includes($ref)) return {};
  if ($ref)
    return inlined(document.components.schemas[$ref.split('/').at(-1)], document, [...above, $ref]);
  const own = Object.entries(rest).map(([key, each]) => [key, inlined(each, document, above)]);
  return [...inlined(allOf ?? [], document, above), Object.fromEntries(own)].reduce(merged);
}

const merged = (a, b) => ({
  ...a,
  ...b,
  properties: { ...a.properties, ...b.properties },
  required: [...(a.required ?? []), ...(b.required ?? [])],
});

const callersOf = ({ description }) => /Callers: ([^.]*)/.exec(description)?.[1].split(', ') ?? [];

function* operationBreaks(was, is) {
  if (is.operationId !== was.operationId) yield 'has another operationId';
  if (is.security && !was.security) yield 'now needs a key';
  for (const caller of callersOf(was)) {
    const wider = [caller, 'anyone', ['home', 'seller'].includes(caller) && 'member'];
    if (!callersOf(is).some((each) => wider.includes(each))) yield `is closed to ${caller}`;
  }

  const named = ({ parameters = [] }) =>
    new Map(parameters.map((each) => [`${each.in} ${each.name}`, each]));
  const [before, after] = [named(was), named(is)];
  for (const [name, { schema }] of before) {
    if (after.has(name)) yield* schemaBreaks(schema, after.get(name).schema, name, 'request');
    else yield `${name} is gone`;
  }
  for (const [name, { required }] of after)
    if (required && !before.get(name)?.required) yield `${name} is now required`;

  if (is.requestBody?.required && !was.requestBody?.required) yield 'body is now required';
  yield* contentBreaks(was.requestBody, is.requestBody, 'body', 'request');
  for (const [status, reply] of Object.entries(was.responses)) {
    if (is.responses[status]) yield* contentBreaks(reply, is.responses[status], status, 'reply');
    else yield `${status} is gone`;
  }
}

function* contentBreaks(was, is, place, side) {
  for (const [type, { schema }] of Object.entries(was?.content ?? {})) {
    const now = is?.content?.[type];
    if (now) yield* schemaBreaks(schema, now.schema, place, side);
    else yield `${place} as ${type} is gone`;
  }
}

function* schemaBreaks(was, is, place, side) {
  if (was.oneOf) {
    const fits = (form) =>
      (is.oneOf ?? [is]).some((each) => schemaBreaks(form, each, place, side).next().done);
    if (!was.oneOf.every(fits)) yield `${place} has lost one of its forms`;
    return;
  }
  if (was.type !== is.type) return yield `${place} has another type`;
  for (const value of is.enum ? (was.enum ?? []) : [])
    if (!is.enum.includes(value)) yield `${place} has lost the value ${value}`;
  for (const each of (side === 'request' ? narrowings : loosenings)(was, is)) yield place + each;

  for (const [name, field] of Object.entries(was.properties ?? {})) {
    const now = is.properties?.[name];
    if (now) yield* schemaBreaks(field, now, `${place}.${name}`, side);
    else yield `${place}.${name} is gone`;
  }
  if (was.items) yield* schemaBreaks(was.items, is.items ?? {}, `${place}[]`, side);
  if (was.additionalProperties && !is.additionalProperties) yield `${place}.* is gone`;
  else if (typeof was.additionalProperties === 'object')
    yield* schemaBreaks(was.additionalProperties, is.additionalProperties, `${place}.*`, side);
}

function* narrowings(was, is) {
  for (const name of is.required ?? [])
    if (!was.required?.includes(name)) yield `.${name} is now required`;
  for (const bound of ['maximum', 'maxLength', 'maxItems'])
    if (is[bound] < (was[bound] ?? Infinity)) yield ` has a lower ${bound}`;
  for (const bound of ['minimum', 'minLength', 'minItems'])
    if (is[bound] > (was[bound] ?? -Infinity)) yield ` has a higher ${bound}`;
  // Whether one pattern takes all that another does cannot be told here, so any change counts.
  for (const rule of ['pattern', 'format'])
    if (is[rule] && is[rule] !== was[rule]) yield ` has another ${rule}`;
  if (is.enum && !was.enum) yield ' now takes only some values';
  if (was.nullable && !is.nullable) yield ' may no longer be null';
}

function* loosenings(was, is) {
  for (const name of was.required ?? [])
    if (is.properties?.[name] && !is.required?.includes(name)) yield `.${name} may now be absent`;
  for (const rule of ['pattern', 'format'])
    if (was[rule] && is[rule] !== was[rule]) yield ` has another ${rule}`;
  if (is.nullable && !was.nullable) yield ' may now be null';
}
