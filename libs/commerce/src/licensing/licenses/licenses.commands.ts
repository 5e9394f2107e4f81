import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { fail, Identity, Ledger, type MemberContext } from '#kernel/ledger';
import { Directory, memberNotFound } from '#payments/members';
import { CATALOG } from '../catalog/catalog.js';
import { Grantees } from './grantees.js';
import { authorizeVendor, issueLicense, revokeLicense, withdrawAuthorization } from './issuing.js';
import { licenseReply } from './licenses.replies.js';
import {
  type AuthorizationReply,
  type AuthorizationRequest,
  feeOf,
  type LicenseReply,
  type LicenseRequest,
  termOf,
} from './licenses.shapes.js';

const authorizationId = (
  identity: Identity,
  vendor: string,
  { grantor, grantee }: LicenseRequest,
): string => identity.derive('aut', vendor, grantor, grantee);

export class IssueLicense extends Command<LicenseReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: LicenseRequest,
  ) {
    super();
  }
}

@CommandHandler(IssueLicense)
export class IssueLicenseHandler implements ICommandHandler<IssueLicense> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly grantees: Grantees,
  ) {}

  async execute({ context, request }: IssueLicense): Promise<LicenseReply> {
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

export class RevokeLicense extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RevokeLicense)
export class RevokeLicenseHandler implements ICommandHandler<RevokeLicense> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RevokeLicense): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeLicense',
      stream: CATALOG,
      context,
      request: { id },
      decide: (catalog) => revokeLicense(catalog, id, context.member),
    });
  }
}

export class AuthorizeVendor extends Command<AuthorizationReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: AuthorizationRequest,
  ) {
    super();
  }
}

@CommandHandler(AuthorizeVendor)
export class AuthorizeVendorHandler implements ICommandHandler<AuthorizeVendor> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly directory: Directory,
  ) {}

  async execute({ context, request }: AuthorizeVendor): Promise<AuthorizationReply> {
    const { vendor, grantor, grantee, seats } = request;
    if (!(await this.directory.current()).members.get(vendor)?.roles.includes('seller'))
      fail({ ...memberNotFound, field: 'vendor' });
    const id = authorizationId(this.identity, vendor, request);
    const terms = { id, vendor, grantor, grantee, seats, ...termOf(request) };
    await this.ledger.execute({
      name: 'AuthorizeVendor',
      stream: CATALOG,
      context,
      request,
      decide: (catalog) =>
        authorizeVendor(catalog, { ...terms, owner: context.member }, context.now),
    });
    return terms;
  }
}

export class WithdrawAuthorization extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(WithdrawAuthorization)
export class WithdrawAuthorizationHandler implements ICommandHandler<WithdrawAuthorization> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: WithdrawAuthorization): Promise<void> {
    await this.ledger.execute({
      name: 'WithdrawAuthorization',
      stream: CATALOG,
      context,
      request: { id },
      decide: (catalog) => withdrawAuthorization(catalog, id, context.member),
    });
  }
}
