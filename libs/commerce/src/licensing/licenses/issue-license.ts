import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { IntersectionType } from '@nestjs/swagger';
import { CommandEndpoint } from '#api/http';
import { fail, Identity, invalidField, Ledger, type MemberContext } from '#kernel/ledger';
import { normalizeDecimal } from '#kernel/money';
import { CATALOG } from '../catalog/catalog.js';
import { parseGrantee } from '../catalog/grantee.js';
import { Grantees } from './grantees.js';
import { issueLicense } from './issuing.js';
import { authorizationId, type Fee } from './license.js';
import { licenseReply } from './licenses.replies.js';
import { LicenseReply, LicenseRequest, termOf } from './licenses.shapes.js';

export class IssueLicense extends IntersectionType(Command<LicenseReply>, LicenseRequest) {
  context!: MemberContext;
}

@CommandEndpoint(IssueLicense, 'POST /v1/licenses', {
  summary: 'Issue a license',
  callers: ['seller'],
  reply: LicenseReply,
  creates: true,
})
export class IssueLicenseHandler implements ICommandHandler<IssueLicense> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly grantees: Grantees,
  ) {}

  async execute({ context, ...request }: IssueLicense): Promise<LicenseReply> {
    const { grantor, grantee, seats } = request;
    const fee = feeOf(request);
    const payer =
      fee?.account === undefined
        ? undefined
        : await this.grantees.account(
            fee.account,
            request.fee?.account ? 'fee.account' : 'grantee',
          );
    const wanted = {
      id: this.identity.deriveNew('lic', context),
      issuer: context.member,
      authorization: authorizationId(this.identity, context.member, request),
      holder: payer?.home ?? (await this.grantees.homeOf(grantee)),
      payerCurrency: payer?.currency,
      ...{ grantor, grantee, seats, fee, ...termOf(request) },
    };
    const { data, time } = await this.ledger.execute({
      name: 'IssueLicense',
      stream: CATALOG,
      context,
      request,
      decide: (catalog) => issueLicense(catalog, wanted, context.now),
    });
    return licenseReply(data, Date.parse(time));
  }
}

export function feeOf({ fee, grantee }: LicenseRequest): Fee | undefined {
  if (!fee) return undefined;
  const { kind } = parseGrantee(grantee);
  const namesPayer = fee.paid === 'ledger' && (kind === 'group' || kind === 'anyone');
  if (namesPayer !== (fee.account !== undefined)) {
    const complaint = namesPayer ? 'is required' : 'is only';
    fail(
      invalidField(
        'fee.account',
        `${complaint} for a fee that a group or anyone pays through the ledger`,
      ),
    );
  }
  const account = fee.paid === 'ledger' && kind === 'account' ? grantee : fee.account;
  return { amount: normalizeDecimal(fee.amount), paid: fee.paid, account };
}
