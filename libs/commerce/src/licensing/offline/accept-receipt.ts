import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Count, requireShape, Text } from '#api/http';
import { type Context, fail, Ledger } from '#kernel/ledger';
import { publicKeyOf } from '#stores/keys';
import { METERS } from '../clearing/reading.js';
import { PublicKey } from './agency.shapes.js';
import { OwnKeys } from './own-keys.js';
import { invalidDocument, verify } from './signed-documents.js';
import { acceptReceipt } from './site.js';

export class ReceiptContent {
  @PublicKey('The site') site!: string;
  @Count("The summary's number") number!: number;
  @Text("The SHA-256 of the summary's lines") digest!: string;
}

export class AcceptReceipt extends Command<{ number: number }> {
  constructor(
    readonly context: Context,
    readonly receipt: string,
  ) {
    super();
  }
}

@CommandHandler(AcceptReceipt)
export class AcceptReceiptHandler implements ICommandHandler<AcceptReceipt> {
  constructor(
    private readonly ledger: Ledger,
    private readonly keys: OwnKeys,
  ) {}

  async execute({ context, receipt: text }: AcceptReceipt): Promise<{ number: number }> {
    const { signer, content } = await verify('receipt', text);
    const receipt = requireShape(ReceiptContent, content);
    if (receipt.site !== publicKeyOf(this.keys.summaries))
      fail(invalidDocument('receipt', 'is for another site'));
    await this.ledger.execute({
      name: 'AcceptReceipt',
      stream: METERS,
      context,
      request: receipt,
      decide: (stream) => acceptReceipt(stream, receipt, signer),
    });
    return { number: receipt.number };
  }
}
