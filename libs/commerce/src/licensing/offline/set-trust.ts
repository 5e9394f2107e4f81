import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { CATALOG } from '../catalog/catalog.js';
import { untrusted, VendorDistrusted, VendorTrusted, vendorWith } from './grant.js';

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
