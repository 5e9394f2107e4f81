import { applyDecorators } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ValidateBy } from 'class-validator';
import * as checks from './checks.js';
import { type FieldRule, type Shape, shapeFault } from './shape.js';

/**
 * Each decorator declares a field once, for `class-validator` and for OpenAPI, so that the two
 * cannot drift apart. Replies use them too, for the description alone.
 */

export interface FieldOptions {
  readonly optional?: boolean;
  /** For replies only: no request takes a null. */
  readonly nullable?: boolean;
}

export const OPTIONAL = { optional: true } as const;

export const MAX_TEXT_LENGTH = 512;
export const MAX_URL_LENGTH = 8192;

const MAX_MARKUP = '1000';
const MAX_COUNT = 1_000_000_000;
const MAX_NAMED_AMOUNTS = 1000;

export function Field(
  description: string,
  check: checks.Check,
  schema: object,
  { optional = false, nullable }: FieldOptions = {},
): PropertyDecorator {
  const checkIfPresent: checks.Check = (value) => {
    if (value !== undefined) return check(value);
    return optional ? undefined : { complaint: 'is required' };
  };
  const validator = {
    validate: (value: unknown) => !checkIfPresent(value),
    defaultMessage: () => 'is not valid',
  };
  return applyDecorators(
    ApiProperty({ ...schema, description, required: !optional, nullable }),
    ValidateBy(
      { name: 'field', validator },
      { context: { check: checkIfPresent, description, schema } satisfies FieldRule },
    ),
  );
}

const decimalSchema = { type: 'string', pattern: '^-?\\d+(\\.\\d{1,6})?$', example: '0.10' };
const nameSchema = { type: 'string', pattern: checks.NAME_PATTERN.source };
const amount = checks.decimal('0', checks.MAX_AMOUNT);

export const Text = (
  description: string,
  { maxLength = MAX_TEXT_LENGTH, ...options }: FieldOptions & { maxLength?: number } = {},
) => Field(description, checks.text(maxLength), { type: 'string', maxLength }, options);

export const Name = (description: string, options?: FieldOptions) =>
  Field(description, checks.name, nameSchema, options);

export const Names = (description: string, maxLength: number, options?: FieldOptions) =>
  Field(
    description,
    checks.listOf(checks.name, 0, maxLength),
    { type: 'array', items: nameSchema },
    options,
  );

export const Currency = (description: string, options?: FieldOptions) =>
  Field(description, checks.currency, { type: 'string', example: 'USD' }, options);

export const Money = (description: string, options?: FieldOptions) =>
  Field(description, amount, decimalSchema, options);

export const PositiveMoney = (description: string, options?: FieldOptions) =>
  Field(description, checks.decimal('0.000001', checks.MAX_AMOUNT), decimalSchema, options);

export const NamedMoney = (description: string, options?: FieldOptions) =>
  Field(
    description,
    checks.namedValues(amount, MAX_NAMED_AMOUNTS),
    { type: Object, additionalProperties: decimalSchema },
    options,
  );

export const Fraction = (description: string, options?: FieldOptions) =>
  Field(description, checks.decimal('0', '1'), decimalSchema, options);

export const Markup = (description: string, options?: FieldOptions) =>
  Field(description, checks.decimal('0', MAX_MARKUP), decimalSchema, options);

export const Count = (
  description: string,
  { min = 0, max = MAX_COUNT, ...options }: FieldOptions & { min?: number; max?: number } = {},
) =>
  Field(
    description,
    checks.integer(min, max),
    { type: 'integer', minimum: min, maximum: max },
    options,
  );

export const Flag = (description: string, options?: FieldOptions) =>
  Field(description, checks.boolean, { type: 'boolean' }, options);

export const Choice = (description: string, choices: readonly string[], options?: FieldOptions) =>
  Field(description, checks.oneOf(choices), { type: 'string', enum: choices }, options);

export const Choices = (description: string, choices: readonly string[], options?: FieldOptions) =>
  Field(
    description,
    checks.listOf(checks.oneOf(choices), 1, choices.length),
    { type: 'array', items: { type: 'string', enum: choices } },
    options,
  );

export const Url = (description: string, options?: FieldOptions) =>
  Field(description, checks.webUrl(MAX_URL_LENGTH), { type: 'string', format: 'uri' }, options);

export const Urls = (description: string, maxLength: number, options?: FieldOptions) =>
  Field(
    description,
    checks.listOf(checks.webUrl(MAX_TEXT_LENGTH), 0, maxLength),
    { type: 'array', items: { type: 'string', format: 'uri' } },
    options,
  );

export const IpAddress = (description: string, options?: FieldOptions) =>
  Field(description, checks.ipAddress, { type: 'string', example: '203.0.113.7' }, options);

export const Time = (description: string, options?: FieldOptions) =>
  Field(description, checks.time, { type: 'string', format: 'date-time' }, options);

export const JsonObject = (description: string, maxBytes: number, options?: FieldOptions) =>
  Field(
    description,
    checks.jsonObject(maxBytes),
    { type: Object, additionalProperties: true },
    options,
  );

export const Nested = (description: string, shape: Shape, options?: FieldOptions) =>
  Field(description, (value) => shapeFault(shape, value), { type: shape }, options);

export const NestedList = (
  description: string,
  shape: Shape,
  { min = 0, max = 1000, ...options }: FieldOptions & { min?: number; max?: number } = {},
) =>
  Field(
    description,
    checks.listOf((value) => shapeFault(shape, value), min, max),
    { type: [shape] },
    options,
  );
