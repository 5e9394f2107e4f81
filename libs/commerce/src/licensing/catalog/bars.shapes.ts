import { Money, Name, OPTIONAL, Text, Time } from '#api/http';
import type { Decimal } from '#kernel/money';

export class BarReply {
  @Text('The bar') id!: string;
  @Name('What is barred') resource!: string;
  @Text('The resource or account for which. Only the operator sees an account.', OPTIONAL)
  grantee?: string;
  @Name('The home in whose runs') home!: string;
  @Text('The run in which it charged too much') run!: string;
  @Money('What it charged') presented!: Decimal;
  @Time('Since when') barredAt!: string;
}
