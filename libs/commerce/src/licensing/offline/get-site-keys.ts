import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { publicKeyOf } from '#stores/keys';
import { OwnKeys } from './own-keys.js';
import { requestCode } from './request-code.js';

export class GetSiteKeys extends Query<{ requestCode: string; publicKey: string }> {}

@QueryHandler(GetSiteKeys)
export class GetSiteKeysHandler implements IQueryHandler<GetSiteKeys> {
  constructor(private readonly keys: OwnKeys) {}

  async execute(): Promise<{ requestCode: string; publicKey: string }> {
    return {
      requestCode: requestCode(publicKeyOf(this.keys.grants)),
      publicKey: publicKeyOf(this.keys.summaries),
    };
  }
}
