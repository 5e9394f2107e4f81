/** An error as a server reports it. */
export class Refusal extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

const COMMAND_NOT_SUPPORTED = 115;

/** Ignoring what it does not know would let a wrong adapter pass. */
export function unsupported(what: string): never {
  throw new Refusal(COMMAND_NOT_SUPPORTED, `The MongoDB double does not support ${what}`);
}

export function allowOnly(fields: object, allowed: readonly string[], where: string): void {
  for (const field of Object.keys(fields)) {
    if (!allowed.includes(field)) unsupported(`${field} in ${where}`);
  }
}

export function describeRefusal(error: unknown): { code: number; errmsg: string } {
  if (!(error instanceof Refusal)) throw error;
  return { code: error.code, errmsg: error.message };
}
