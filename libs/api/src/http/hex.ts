import { Field } from './fields.js';

/** A key, a signature or the like: exactly so many digits, in lower case. */
export const Hex = (description: string, digits: number) => {
  const pattern = new RegExp(`^[0-9a-f]{${digits}}$`);
  return Field(
    description,
    (value) =>
      typeof value === 'string' && pattern.test(value)
        ? undefined
        : { complaint: `must be ${digits} hex digits in lower case` },
    { type: 'string', pattern: pattern.source },
  );
};
