import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireShape } from '#http';
import {
  accountNotFound,
  accountSlice,
  accountStream,
  Clock,
  type Context,
  fail,
  Identity,
  type Instant,
  isProblem,
  Ledger,
  type LedgerEvent,
  ProblemError,
  type StreamView,
  systemContext,
  topUp,
} from '#ledger';
import { parseDecimal } from '#money';
import { Background } from '#projections';
import { Vault } from '#vault';
import { CATALOG } from '../catalog/catalog.js';
import { MeterUnits } from '../clearing/meter-units.js';
import { Grantees } from '../licenses/grantees.js';
import {
  GrantInstalled,
  inItem,
  type Installation,
  installGrant,
  type Names,
  untrusted,
  VendorDistrusted,
  VendorTrusted,
  vendorWith,
} from './grant.js';
import { Grant, type Refill } from './grant.shapes.js';
import { OwnKeys } from './own-keys.js';
import { invalidPaper, publicKeyOf, unseal, verify } from './papers.js';

/** Without a vendor, the key is trusted no longer. What it granted stays. */
export class SetTrust extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { key: string; vendor?: string },
  ) {
    super();
  }
}

@CommandHandler(SetTrust)
export class SetTrustHandler implements ICommandHandler<SetTrust> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetTrust): Promise<void> {
    const { key, vendor } = request;
    await this.ledger.execute<{ key: string }>({
      name: 'SetTrust',
      stream: CATALOG,
      context,
      request,
      decide(catalog) {
        if (vendor !== undefined) return VendorTrusted({ vendor, key });
        return vendorWith(catalog, key) === undefined ? untrusted(key) : VendorDistrusted({ key });
      },
    });
  }
}

export class InstallGrant extends Command<Installation> {
  constructor(
    readonly context: Context,
    readonly grant: string,
  ) {
    super();
  }
}

/** A top-up applies once for its reference, so any number of callers may refill. */
function refill(stream: StreamView, { amount }: Refill, reference: string, now: Instant) {
  const home = stream.state(accountSlice)?.home;
  return home === undefined
    ? accountNotFound
    : topUp(stream, { home, amount: parseDecimal(amount), reference }, now);
}

@CommandHandler(InstallGrant)
export class InstallGrantHandler implements ICommandHandler<InstallGrant> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly vault: Vault,
    private readonly units: MeterUnits,
    private readonly grantees: Grantees,
    private readonly keys: OwnKeys,
    private readonly clock: Clock,
    background: Background,
  ) {
    background.processManagers.push({
      name: 'meter_refilling',
      react: async (events) => {
        for (const event of events) if (GrantInstalled.is(event)) await this.refill(event);
      },
    });
  }

  async execute({ context, grant: text }: InstallGrant): Promise<Installation> {
    const { signer, content } = await verify('grant', await unseal(text, this.keys.grants));
    const grant = requireShape(Grant, content);
    // A site that can read a grant could encrypt it anew for another. The signature covers this.
    if (grant.site !== publicKeyOf(this.keys.grants))
      fail(invalidPaper('grant', 'answers the request of another site'));
    const holders = await this.holdersOf(grant);
    const names: Names = {
      secret: (index) => `resource:${this.identity.derive('sec', text, String(index))}`,
      license: (index) => this.identity.derive('lic', grant.nonce, String(index)),
      holder: (index) => holders[index],
    };
    const decide = (catalog: StreamView) =>
      installGrant(catalog, grant, signer, names, context.now);

    // All is tried first, so that a grant which cannot be installed whole is not used up.
    const trial = await this.ledger.read(CATALOG, decide);
    if (isProblem(trial)) fail(trial);
    await this.requireRoom(grant, context.now);
    for (const [index, { secret }] of (grant.terms.resources ?? []).entries()) {
      if (secret !== undefined) await this.vault.put(names.secret(index), { secret });
    }
    const installed = await this.ledger.execute({
      name: 'InstallGrant',
      stream: CATALOG,
      context,
      request: { nonce: grant.nonce },
      decide,
    });
    await this.refill(installed);
    return installed.data;
  }

  private holdersOf({ terms: { licenses = [] } }: Grant): Promise<(string | undefined)[]> {
    return Promise.all(
      licenses.map(({ grantee }, index) =>
        this.grantees.homeOf(grantee).catch((error: unknown) => {
          if (!(error instanceof ProblemError)) throw error;
          return fail(inItem(`licenses[${index}]`, error.problem));
        }),
      ),
    );
  }

  private async requireRoom(
    { nonce, terms: { resources = [], refills = [] } }: Grant,
    now: Instant,
  ): Promise<void> {
    for (const [index, { currency }] of resources.entries())
      await this.units.require(currency, `resources[${index}].currency`);
    for (const [index, each] of refills.entries()) {
      const trial = await this.ledger.read(accountStream(each.account), (stream) =>
        refill(stream, each, `grant:${nonce}:${index}`, now),
      );
      if (isProblem(trial)) fail(inItem(`refills[${index}]`, trial));
    }
  }

  private async refill({
    data: { nonce, refills },
    correlationId,
  }: LedgerEvent<Installation>): Promise<void> {
    const context = systemContext(this.clock.now(), correlationId);
    for (const [index, each] of refills.entries()) {
      await this.ledger.ensure(accountStream(each.account), context, (stream) => {
        const decision = refill(stream, each, `grant:${nonce}:${index}`, context.now);
        return 'type' in decision ? [decision] : [];
      });
    }
  }
}
