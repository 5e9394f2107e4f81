import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, PublicUrl, Route } from '#api/http';
import { Outbound } from '#api/outbound';
import { Identity, isProblem, Ledger, type MemberContext, withVaultEntry } from '#kernel/ledger';
import { Directory } from '#payments/members';
import { Vault } from '#stores/vault';
import {
  type Content,
  ContentChanged,
  contentNotFound,
  ContentRegistered,
  contentSlice,
  contentStream,
} from './content.js';
import { ContentReply, ContentRequest } from './contents.shapes.js';
import { contentReply, registrationOf } from './registration.js';

/** Registers a content or, with `id`, replaces one. */
export class SetContent extends Command<ContentReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: ContentRequest,
    readonly id?: string,
  ) {
    super();
  }
}

@CommandHandler(SetContent)
export class SetContentHandler implements ICommandHandler<SetContent> {
  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly directory: Directory,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
    private readonly publicUrl: PublicUrl,
  ) {}

  async execute({ context, request, id: existing }: SetContent): Promise<ContentReply> {
    const id = existing ?? this.identity.deriveNew('cnt', context);
    const name = contentStream(id);
    const content = registrationOf(
      { id, seller: context.member },
      request,
      await this.directory.current(),
      this.outbound.rule,
    );
    const names = Object.keys(request.headers ?? {});

    const { data } = await withVaultEntry(
      this.vault,
      'headers',
      names.length > 0 ? request.headers : undefined,
      (entry) =>
        this.ledger.execute<Content>({
          name: 'SetContent',
          stream: name,
          context,
          request,
          decide(stream) {
            if (isProblem(content)) return content;
            const secrets = entry === undefined ? undefined : { entry, names };
            if (existing === undefined) return ContentRegistered({ ...content, secrets });
            const before = stream.state(contentSlice);
            if (before?.seller !== context.member) return contentNotFound;
            if (!request.headers) return ContentChanged({ ...content, secrets: before.secrets });
            return ContentChanged({
              ...content,
              secrets,
              erases: before.secrets && [before.secrets.entry],
            });
          },
        }),
      ({ secrets }) => secrets?.entry,
    );
    return contentReply(data, this.publicUrl);
  }
}

@Controller()
export class SetContentController extends BusController {
  @Route('POST /v1/contents', {
    summary: 'Register a content with the gateway',
    callers: ['seller'],
    reply: ContentReply,
    creates: true,
  })
  registerContent(@Caller() context: MemberContext, @Body() request: ContentRequest) {
    return this.commands.execute(new SetContent(context, request));
  }

  @Route('PUT /v1/contents/:id', {
    summary: 'Replace a registration. Its link and its count stay.',
    callers: ['seller'],
    reply: ContentReply,
  })
  changeContent(
    @Caller() context: MemberContext,
    @Param('id') id: string,
    @Body() request: ContentRequest,
  ) {
    return this.commands.execute(new SetContent(context, request, id));
  }
}
