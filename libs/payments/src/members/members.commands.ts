import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type Context, Ledger } from '#kernel/ledger';
import { ApiKeys } from './api-keys.js';
import { Directory } from './directory.js';
import type { AdmissionRequest, IssuedKeyReply } from './members.shapes.js';
import { admit, issueKey, revokeKey, rotateKey, withMember } from './membership.js';
import { MemberReinstated, MemberSuspended, NETWORK, RateLimitSet } from './network.js';

export class AdmitMember extends Command<IssuedKeyReply> {
  constructor(
    readonly context: Context,
    readonly request: AdmissionRequest,
  ) {
    super();
  }
}

@CommandHandler(AdmitMember)
export class AdmitMemberHandler implements ICommandHandler<AdmitMember> {
  constructor(
    private readonly ledger: Ledger,
    private readonly apiKeys: ApiKeys,
    private readonly directory: Directory,
  ) {}

  async execute({ context, request }: AdmitMember): Promise<IssuedKeyReply> {
    const vetoes = await Promise.all(this.directory.vetoes.map((veto) => veto(request.id)));
    const { key, reveal } = this.apiKeys.draw(request.id, context);
    const issued = await this.ledger.execute({
      name: 'AdmitMember',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => vetoes.find(Boolean) ?? admit(stream, request, key),
    });
    return { id: request.id, keyId: issued.data.keyId, apiKey: reveal(issued) };
  }
}

/** Issues a further key or, with `replaces`, rotates one. */
export class IssueKey extends Command<IssuedKeyReply> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; replaces?: { keyId: string; graceSeconds: number } },
  ) {
    super();
  }
}

@CommandHandler(IssueKey)
export class IssueKeyHandler implements ICommandHandler<IssueKey> {
  constructor(
    private readonly ledger: Ledger,
    private readonly apiKeys: ApiKeys,
  ) {}

  async execute({ context, request }: IssueKey): Promise<IssuedKeyReply> {
    const { member: id, replaces } = request;
    const { key, reveal } = this.apiKeys.draw(id, context);
    const issued = await this.ledger.execute({
      name: 'IssueKey',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, id, (member) =>
          replaces
            ? rotateKey(member, replaces, key, context.now)
            : issueKey(member, key, context.now),
        ),
    });
    return { id, keyId: issued.data.keyId, apiKey: reveal(issued) };
  }
}

export class RevokeKey extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; keyId: string },
  ) {
    super();
  }
}

@CommandHandler(RevokeKey)
export class RevokeKeyHandler implements ICommandHandler<RevokeKey> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: RevokeKey): Promise<void> {
    await this.ledger.execute({
      name: 'RevokeKey',
      stream: NETWORK,
      context,
      request,
      decide: (stream) =>
        withMember(stream, request.member, (member) => revokeKey(stream, member, request.keyId)),
    });
  }
}

export class SetSuspension extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; suspended: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetSuspension)
export class SetSuspensionHandler implements ICommandHandler<SetSuspension> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetSuspension): Promise<void> {
    const { member, suspended } = request;
    const fact = suspended ? MemberSuspended({ member }) : MemberReinstated({ member });
    await this.ledger.execute({
      name: 'SetSuspension',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => withMember(stream, member, () => fact),
    });
  }
}

export class SetRateLimit extends Command<void> {
  constructor(
    readonly context: Context,
    readonly request: { member: string; requestsPerSecond: number | null },
  ) {
    super();
  }
}

@CommandHandler(SetRateLimit)
export class SetRateLimitHandler implements ICommandHandler<SetRateLimit> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: SetRateLimit): Promise<void> {
    await this.ledger.execute({
      name: 'SetRateLimit',
      stream: NETWORK,
      context,
      request,
      decide: (stream) => withMember(stream, request.member, () => RateLimitSet(request)),
    });
  }
}
