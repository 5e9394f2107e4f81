import {
  accountStream,
  type Ledger,
  type MemberContext,
  requestKey,
  type StreamCommand,
} from '#kernel/ledger';
import type { VerifiedAccess } from './late-charging.js';

/**
 * An upload's idempotency key. Like any, it belongs to an account, so each account that the upload
 * charges records it. No money depends on that, since a line applies once by its own id.
 */
export class UploadKey {
  private readonly bound = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly context: MemberContext,
    private readonly digest: string,
  ) {}

  /** Throws a problem if the line's account has had the key with another upload. */
  async check(verified: VerifiedAccess): Promise<void> {
    const command = this.commandFor(verified);
    if (await this.ledger.isRepeat(command)) await this.ledger.execute(command);
  }

  /** For a line that has been charged. */
  async bind(verified: VerifiedAccess): Promise<void> {
    const { account } = verified.payer;
    if (this.context.idempotencyKey === undefined || this.bound.has(account)) return;
    this.bound.add(account);
    await this.ledger.execute(this.commandFor(verified));
  }

  private commandFor({ payer, names }: VerifiedAccess): StreamCommand<unknown> {
    const { idempotencyKey: key } = this.context;
    return {
      name: 'ReportAccesses',
      stream: accountStream(payer.account),
      // No header or line can hold a line break, so no charge has such a key and no line such an id.
      context: { ...this.context, idempotencyKey: key && `${key}\nreport` },
      request: { digest: this.digest },
      decide: () => ({ alreadyDone: requestKey(names.line) }),
    };
  }
}
