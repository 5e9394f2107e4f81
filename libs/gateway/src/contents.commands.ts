import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PublicUrl } from '#http';
import {
  fail,
  Identity,
  isProblem,
  Ledger,
  type LoggedEvent,
  type MemberContext,
  ProblemError,
} from '#ledger';
import { Directory } from '#members';
import { Outbound } from '#outbound';
import { Background } from '#projections';
import { Vault, type VaultId } from '#vault';
import {
  type Content,
  ContentChanged,
  contentNotFound,
  ContentRegistered,
  ContentRemoved,
  contentSlice,
  contentStream,
} from './content.js';
import type { ContentReply, ContentRequest } from './contents.shapes.js';
import { contentReply, registrationOf } from './registration.js';

/** The secret headers of contents. Each set has an entry of its own, so a change is never half made. */
@Injectable()
export class ContentSecrets {
  constructor(
    private readonly vault: Vault,
    background: Background,
  ) {
    background.processManagers.push({
      name: 'secret_erasure',
      react: (events) => this.eraseDropped(events),
    });
  }

  async keep(headers: Record<string, string> = {}): Promise<Content['secrets']> {
    const names = Object.keys(headers);
    if (names.length === 0) return undefined;
    const entry = `headers:${randomUUID()}`;
    await this.vault.put(entry, headers);
    return { entry, names };
  }

  async headersOf({ secrets }: Content): Promise<Record<string, string> | undefined> {
    return secrets ? this.vault.get(secrets.entry as VaultId<Record<string, string>>) : {};
  }

  async discard(secrets: Content['secrets']): Promise<void> {
    if (secrets) await this.vault.erase(secrets.entry);
  }

  private async eraseDropped(events: readonly LoggedEvent[]): Promise<void> {
    const dropped = events.flatMap((event) =>
      ContentChanged.is(event) || ContentRemoved.is(event) ? (event.data.dropped ?? []) : [],
    );
    if (dropped.length > 0) await this.vault.erase(...dropped);
  }
}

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
    private readonly secrets: ContentSecrets,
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
    // The secrets go first, so that no content is ever without them.
    const secrets = isProblem(content) ? undefined : await this.secrets.keep(request.headers);

    const { data } = await this.ledger
      .execute<Content>({
        name: 'SetContent',
        stream: name,
        context,
        request,
        decide(stream) {
          if (isProblem(content)) return content;
          if (existing === undefined) return ContentRegistered({ ...content, secrets });
          const before = stream.state(contentSlice);
          if (before?.seller !== context.member) return contentNotFound;
          if (!request.headers) return ContentChanged({ ...content, secrets: before.secrets });
          return ContentChanged({ ...content, secrets, dropped: before.secrets?.entry });
        },
      })
      .catch(async (error: unknown) => {
        // After any other failure the event may stand.
        if (error instanceof ProblemError) await this.secrets.discard(secrets);
        throw error;
      });
    if (data.secrets?.entry !== secrets?.entry) await this.secrets.discard(secrets);
    return contentReply(data, this.publicUrl);
  }
}

export class RemoveContent extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveContent)
export class RemoveContentHandler implements ICommandHandler<RemoveContent> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveContent): Promise<void> {
    await this.ledger.ensure(contentStream(id), context, (stream) => {
      const first = stream.revision < 0 ? undefined : stream.at(0);
      if (!ContentRegistered.is(first) || first.data.seller !== context.member)
        fail(contentNotFound);
      const content = stream.state(contentSlice);
      return content ? [ContentRemoved({ id, dropped: content.secrets?.entry })] : [];
    });
  }
}
