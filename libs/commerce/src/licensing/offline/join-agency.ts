import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { METERS } from '../clearing/reading.js';
import { joinAgency } from './site.js';

export class JoinAgency extends Command<void> {
  constructor(
    readonly context: Context,
    readonly key: string,
    /** The operator vouches that the former agency has merged none of the summaries that have no receipt. */
    readonly force = false,
  ) {
    super();
  }
}

@CommandHandler(JoinAgency)
export class JoinAgencyHandler implements ICommandHandler<JoinAgency> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, key, force }: JoinAgency): Promise<void> {
    await this.ledger.execute({
      name: 'JoinAgency',
      stream: METERS,
      context,
      request: { key, force },
      decide: (stream) => joinAgency(stream, key, force),
    });
  }
}
