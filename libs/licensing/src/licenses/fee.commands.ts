import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  Clock,
  fail,
  Ledger,
  type LedgerEvent,
  type MemberContext,
  systemContext,
} from '#ledger';
import { Background } from '#projections';
import { CATALOG } from '../catalog/catalog.js';
import { acceptAsResource, acceptPaid, type FeePayment, LicenseFeePaid, payFee } from './fee.js';
import { licenseNotFound } from './issuing.js';
import { type License, licenseAsStarted, licenseOf } from './license.js';
import { licenseReply } from './licenses.replies.js';
import type { LicenseReply } from './licenses.shapes.js';

export class AcceptLicense extends Command<LicenseReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(AcceptLicense)
export class AcceptLicenseHandler implements ICommandHandler<AcceptLicense> {
  constructor(
    private readonly ledger: Ledger,
    private readonly clock: Clock,
    background: Background,
  ) {
    background.processManagers.push({
      name: 'license_starting',
      react: async (events) => {
        for (const event of events) if (LicenseFeePaid.is(event)) await this.start(event);
      },
    });
  }

  async execute({ context, id }: AcceptLicense): Promise<LicenseReply> {
    const { member, now } = context;
    const command = { name: 'AcceptLicense', context, request: { id } };
    const license = await this.find(id);
    const payer = license.fee?.account;
    if (payer === undefined) {
      const { data, time } = await this.ledger.execute({
        ...command,
        stream: CATALOG,
        decide: (catalog) => acceptAsResource(catalog, id, member, now),
      });
      return licenseReply(data, Date.parse(time));
    }
    const paid = await this.ledger.execute({
      ...command,
      stream: accountStream(payer),
      decide: (stream) => payFee(stream, license, member, now),
    });
    await this.start(paid);
    // A license that was revoked while its fee was being paid never starts.
    const started = await this.ledger.read(CATALOG, (catalog) => licenseAsStarted(catalog, id));
    return licenseReply(started ?? (await this.find(id)), Date.parse(paid.time));
  }

  private async find(id: string): Promise<License> {
    return (
      (await this.ledger.read(CATALOG, (catalog) => licenseOf(catalog, id))) ??
      fail(licenseNotFound)
    );
  }

  private async start({ data, correlationId }: LedgerEvent<FeePayment>): Promise<void> {
    const context = systemContext(this.clock.now(), correlationId);
    await this.ledger.ensure(CATALOG, context, (catalog) =>
      acceptPaid(catalog, data.id, context.now),
    );
  }
}
