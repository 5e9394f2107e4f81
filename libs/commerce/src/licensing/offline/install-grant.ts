import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { requireShape } from '#api/http';
import {
  type Context,
  fail,
  Identity,
  isProblem,
  Ledger,
  type LedgerEvent,
  type Problem,
  ProblemError,
  type StreamView,
} from '#kernel/ledger';
import { publicKeyOf } from '#stores/keys';
import { Vault } from '#stores/vault';
import { CATALOG } from '../catalog/catalog.js';
import { MeterUnits } from '../clearing/meter-units.js';
import { Grantees } from '../licenses/grantees.js';
import { inItem, type Installation, installationOf, installGrant, type Names } from './grant.js';
import { Grant } from './grant.shapes.js';
import { OwnKeys } from './own-keys.js';
import { RefillWorkflow } from './refill-workflow.js';
import { invalidDocument, unseal, verify } from './signed-documents.js';

export class InstallGrant extends Command<Installation> {
  constructor(
    readonly context: Context,
    readonly grant: string,
  ) {
    super();
  }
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
    private readonly refillWorkflow: RefillWorkflow,
  ) {}

  async execute({ context, grant: text }: InstallGrant): Promise<Installation> {
    const { signer, content } = await verify('grant', await unseal(text, this.keys.grants));
    const grant = requireShape(Grant, content);
    // A site that can read a grant could encrypt it anew for another. The signature covers this.
    if (grant.site !== publicKeyOf(this.keys.grants))
      fail(invalidDocument('grant', 'answers the request of another site'));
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
    if (isProblem(trial)) return this.resume(grant.nonce, trial);
    const { resources = [], refills = [] } = grant.terms;
    for (const [index, { currency }] of resources.entries())
      await this.units.require(currency, `resources[${index}].currency`);
    const refused = await this.refillWorkflow.problemWith({ nonce: grant.nonce, refills });
    if (refused) fail(refused);
    for (const [index, { secret }] of resources.entries()) {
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

  /** A used grant does nothing more, unless an account has yet to take its refill. */
  private async resume(nonce: string, refusal: Problem): Promise<Installation> {
    const earlier = await this.ledger.read(CATALOG, (catalog) => installationOf(catalog, nonce));
    if (!earlier || refusal.code !== 'grant_used') return fail(refusal);
    const refilled = await this.refill(earlier);
    return refilled ? earlier.data : fail(refusal);
  }

  private async refill(installed: LedgerEvent<Installation>): Promise<boolean> {
    const refilled = await this.refillWorkflow.handle(installed);
    const refused = await this.refillWorkflow.problemWith(installed.data);
    if (!refused) return refilled;
    return fail({
      ...refused,
      detail: `${refused.detail} The rest of the grant is installed. Install it again when the account can take this.`,
    });
  }
}
