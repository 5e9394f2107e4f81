import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint, Count } from '#api/http';
import { Ledger, type MemberContext } from '#kernel/ledger';
import { addStock, productStream } from './product.js';

export class StockReply {
  @Count('How many could be ordered just afterwards') stock!: number;
}

export class Restock extends Command<StockReply> {
  context!: MemberContext;
  id!: string;
  @Count('How many have come in or, below zero, were lost', { min: -1_000_000_000 })
  quantity!: number;
}

@CommandEndpoint(Restock, 'POST /v1/products/:id/stock', {
  summary: "Add to a product's stock, or take from it",
  callers: ['seller'],
  reply: StockReply,
})
export class RestockHandler implements ICommandHandler<Restock> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, ...request }: Restock): Promise<StockReply> {
    const { data } = await this.ledger.execute({
      name: 'Restock',
      stream: productStream(context.member, request.id),
      context,
      request,
      decide: (stream) => addStock(stream, request.quantity),
    });
    return { stock: data.stock };
  }
}
