import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { fieldsOf, requireShape, type Shape } from './shape.js';

/** Holds every body, query and set of path parameters to the class that its route declares. */
export class ShapePipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    // A parameter that names no class is checked by its route.
    if (type === 'custom' || data !== undefined || metatype === Object || Buffer.isBuffer(value))
      return value;
    const shape = metatype as Shape;
    if (type === 'query') return requireShape(shape, typedQuery(shape, value as object));
    return requireShape(shape, value === undefined ? {} : value);
  }
}

/** A query string has only text, so read that as the type which the field declares. */
export function typedQuery(shape: Shape, query: object): object {
  return Object.fromEntries(
    Object.entries(query).map(([key, text]: [string, unknown]) => {
      const { type } = (fieldsOf(shape).get(key)?.schema ?? {}) as { type?: unknown };
      if (type === 'boolean' && (text === 'true' || text === 'false'))
        return [key, text === 'true'];
      if (type === 'integer' && typeof text === 'string' && /^\d+$/.test(text))
        return [key, Number(text)];
      return [key, text];
    }),
  );
}
