/** Where browsers reach this installation. It is never taken from a request's `Host` header. */
export class PublicUrl {
  constructor(public base: string) {}

  of(path: `/${string}`): string {
    return this.base.replace(/\/$/, '') + path;
  }
}
