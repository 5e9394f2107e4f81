import { Command, type ICommandHandler } from '@nestjs/cqrs';
import { CommandEndpoint } from '#api/http';
import { fail, Ledger, type MemberContext } from '#kernel/ledger';
import {
  contentNotFound,
  ContentRegistered,
  ContentRemoved,
  contentSlice,
  contentStream,
} from './content.js';

export class RemoveContent extends Command<void> {
  context!: MemberContext;
  id!: string;
}

@CommandEndpoint(RemoveContent, 'DELETE /v1/contents/:id', {
  summary: 'Remove a content, and erase its secret headers',
  callers: ['seller'],
})
export class RemoveContentHandler implements ICommandHandler<RemoveContent> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveContent): Promise<void> {
    await this.ledger.ensure(contentStream(id), context, (stream) => {
      const first = stream.revision < 0 ? undefined : stream.at(0);
      if (!ContentRegistered.is(first) || first.data.seller !== context.member)
        fail(contentNotFound);
      const content = stream.state(contentSlice);
      return content
        ? [ContentRemoved({ id, erases: content.secrets && [content.secrets.entry] })]
        : [];
    });
  }
}
