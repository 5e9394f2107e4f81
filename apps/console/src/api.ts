export type Query = Readonly<Record<string, string | number | undefined>>;

export class ApiError extends Error {
  constructor(
    message: string,
    readonly code: string,
    readonly status = 0,
    readonly field?: string,
  ) {
    super(message);
  }

  /** A command that ended so may have taken effect. */
  get outcomeUnknown(): boolean {
    return this.status === 0 || this.status >= 500;
  }
}

export const asApiError = (error: unknown): ApiError =>
  error instanceof ApiError ? error : new ApiError('Farthing did not answer.', 'no_reply');

/** A path with each value escaped, so that no id can lead to another route. */
export const path = (parts: TemplateStringsArray, ...values: string[]): string =>
  String.raw({ raw: parts }, ...values.map(encodeURIComponent));

export function withQuery(address: string, query: Query = {}): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const text = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return text === '' ? address : `${address}${address.includes('?') ? '&' : '?'}${text}`;
}

export interface Command {
  readonly method: 'POST' | 'PUT';
  readonly path: string;
  readonly body?: object;
}

/**
 * The only holder of the key. The gateway serves sellers' pages from this same origin, so the key
 * goes into no cookie, storage or address, where a gap in their sandbox would find it.
 */
export class Api {
  readonly #key: string;

  constructor(
    key: string,
    private readonly onKeyRefused: () => void,
  ) {
    this.#key = key;
  }

  async get<Reply>(address: string, signal?: AbortSignal): Promise<Reply> {
    return (await (await this.fetch(address, { signal })).json()) as Reply;
  }

  async send<Reply>({ method, path, body = {} }: Command, idempotencyKey: string): Promise<Reply> {
    const headers = { 'Content-Type': 'application/json', 'Idempotency-Key': idempotencyKey };
    const response = await this.fetch(path, { method, body: JSON.stringify(body) }, headers);
    return (await response.json()) as Reply;
  }

  async file(address: string): Promise<File> {
    const response = await this.fetch(address, {});
    const disposition = response.headers.get('Content-Disposition') ?? '';
    const [, name = 'download'] = /filename="([^"]+)"/.exec(disposition) ?? [];
    return new File([await response.blob()], name, { type: 'application/octet-stream' });
  }

  private async fetch(address: string, init: RequestInit, headers = {}): Promise<Response> {
    // Relative, for a proxy that serves Farthing under a path.
    const response = await fetch(`.${address}`, {
      ...init,
      headers: { ...headers, Authorization: `Bearer ${this.#key}` },
      redirect: 'error',
    });
    if (response.ok) return response;
    if (response.status === 401) this.onKeyRefused();
    const {
      detail = `The reply was ${response.status}, and not from Farthing.`,
      code = 'unexpected_reply',
      field,
    } = (await response.json().catch(() => ({}))) as Partial<Record<string, string>>;
    throw new ApiError(detail, code, response.status, field);
  }
}
