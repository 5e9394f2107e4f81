import { capitalized, nameOf } from './openapi.js';

/** Later releases add to it, so any text is one, and an editor still offers the known ones. */
const OPEN_UNIONS = ['PublicEventType'];

export function typeOf(schema, prefix = '') {
  const { $ref, allOf, oneOf, type, items, additionalProperties: values, nullable } = schema;
  const inner = (each) => typeOf(each, prefix);
  if (nullable) return `${inner({ ...schema, nullable: false })} | null`;
  if ($ref) {
    const name = nameOf(schema);
    return OPEN_UNIONS.includes(name) ? `${prefix}${name} | (string & {})` : prefix + name;
  }
  if (allOf) return allOf.map(inner).join(' & ');
  if (oneOf) return oneOf.map(inner).join(' | ');
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (type === 'array') return `(${inner(items)})[]`;
  if (type === 'object')
    return values?.type ? `Record<string, ${inner(values)}>` : 'Record<string, unknown>';
  return (
    { string: 'string', integer: 'number', number: 'number', boolean: 'boolean' }[type] ?? 'unknown'
  );
}

function declare(name, fields) {
  const lines = fields.map(({ name: field, required, description, schema }) => {
    const comment = description ? `/** ${description.replaceAll('*/', '*\\/')} */\n` : '';
    return `${comment}${field}${required ? '' : '?'}: ${typeOf(schema)};`;
  });
  return `export interface ${name} {\n${lines.join('\n')}\n}`;
}

export const queryTypeOf = ({ id }) => `${capitalized(id)}Parameters`;

/** A type for each schema, and for each route's query string. */
export function schemaTypes({ components }, operations) {
  const schemas = Object.entries(components.schemas)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .flatMap(([name, schema]) => {
      if (schema.enum) return `export type ${name} = ${typeOf(schema)};`;
      const fields = Object.entries(schema.properties ?? {}).map(([field, property]) => ({
        name: field,
        required: schema.required?.includes(field),
        description: property.description,
        schema: property,
      }));
      return fields.length > 0 ? declare(name, fields) : [];
    });
  const queries = operations
    .filter(({ query }) => query.length > 0)
    .map((each) => declare(queryTypeOf(each), each.query));
  return [...schemas, ...queries].join('\n\n');
}
