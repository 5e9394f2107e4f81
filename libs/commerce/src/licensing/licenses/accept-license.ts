import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { accountStream, fail, Ledger, type MemberContext } from '#kernel/ledger';
import { CATALOG } from '../catalog/catalog.js';
import { acceptAsResource, payFee } from './fee.js';
import { licenseNotFound } from './issuing.js';
import { LicenseStartWorkflow } from './license-start-workflow.js';
import { type License, licenseAsStarted, licenseOf } from './license.js';
import { licenseReply } from './licenses.replies.js';
import { LicenseReply } from './licenses.shapes.js';

export class AcceptLicense extends Command<LicenseReply> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(AcceptLicense, 'POST /v1/licenses/:id/acceptance', {
  summary: "Pay an offered license's fee, and start it",
  callers: ['member'],
  reply: LicenseReply,
})
export class AcceptLicenseHandler implements ICommandHandler<AcceptLicense> {
  constructor(
    private readonly ledger: Ledger,
    private readonly starter: LicenseStartWorkflow,
  ) {}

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
    await this.starter.handle(paid);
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
}
