import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { requireShape, type Shape } from './shape.js';

/** Holds every body, query and set of path parameters to the class that its route declares. */
export class ShapePipe implements PipeTransform {
  transform(value: unknown, { type, metatype, data }: ArgumentMetadata): unknown {
    if (type === 'custom' || data !== undefined || Buffer.isBuffer(value)) return value;
    const shape = metatype as Shape;
    if (type === 'query') return requireShape(shape, typedQuery(shape, value as object));
    return requireShape(shape, value === undefined ? {} : value);
  }
}

/** A query string has only text, so read that as the type which the field declares. */
function typedQuery(shape: Shape, query: object): object {
  return Object.fromEntries(
    Object.entries(query).map(([key, text]: [string, unknown]) => {
      const type: unknown = Reflect.getMetadata('design:type', shape.prototype as object, key);
      if (type === Boolean && (text === 'true' || text === 'false')) return [key, text === 'true'];
      if (type === Number && typeof text === 'string' && /^\d+$/.test(text))
        return [key, Number(text)];
      return [key, text];
    }),
  );
}
