import { Text } from '#api/http';

/** Long enough for the longest terms. */
export const MAX_IDENTIFIER_LENGTH = 8192;

export const Identifier = () =>
  Text("A document identifier. Its terms override the request's own price and currency.", {
    maxLength: MAX_IDENTIFIER_LENGTH,
    optional: true,
  });
