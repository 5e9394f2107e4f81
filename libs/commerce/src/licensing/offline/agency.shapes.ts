import { Hex, Name, Text } from '#api/http';

export const PublicKey = (description: string) => Hex(description, 64);

export class OfflineSiteRequest {
  @PublicKey('What `farthing site key` prints there') key!: string;
  @Text("The operator's name for it") name!: string;
  @Name('The member that answers for what is used there') home!: string;
}

export class OfflineSiteReply extends OfflineSiteRequest {
  @PublicKey('For `farthing site join`') agencyKey!: string;
}
