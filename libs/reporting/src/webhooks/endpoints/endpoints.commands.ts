import { randomBytes } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { type AddressRule, Outbound } from '#api/outbound';
import {
  fail,
  invalidField,
  Ledger,
  type LedgerEvent,
  mayRepeatSecret,
  type MemberContext,
  withVaultEntry,
} from '#kernel/ledger';
import { Vault } from '#stores/vault';
import { newSecret } from '../deliveries/signature.js';
import {
  EndpointPaused,
  EndpointResumed,
  type SecretEntry,
  subjectOf,
  type Terms,
} from './endpoint.js';
import { Endpoints } from './endpoints.js';
import {
  DEFAULT_GRACE_SECONDS,
  type EndpointRequest,
  type RegisteredEndpointReply,
  type SecretRotationReply,
  type SecretRotationRequest,
} from './endpoints.shapes.js';
import { webhooksStream } from './endpoints.slice.js';
import { changeTerms, register, remove, rotateSecret } from './management.js';

/** Runs a command with the request's terms, and its URL in the vault. */
function withTerms<Outcome extends Terms>(
  vault: Vault,
  rule: AddressRule,
  { url, types, description }: EndpointRequest,
  command: (terms: Terms) => Promise<LedgerEvent<Outcome>>,
): Promise<LedgerEvent<Outcome>> {
  // A name is judged at each delivery, by the addresses that it has then.
  if (!rule.mayAllow(new URL(url)))
    fail(invalidField('url', 'must not be a private, loopback or link-local address'));
  return withVaultEntry(
    vault,
    'webhook-url',
    { url },
    (entry) => command({ urlEntry: entry as string, types, description }),
    ({ urlEntry }) => urlEntry,
  );
}

/** Runs a command with a new secret in the vault. */
function withSecret<Outcome extends { readonly secretEntry: SecretEntry }>(
  vault: Vault,
  command: (entry: SecretEntry) => Promise<LedgerEvent<Outcome>>,
): Promise<LedgerEvent<Outcome>> {
  return withVaultEntry(
    vault,
    'webhook-secret',
    { secret: newSecret() },
    (entry) => command(entry as string),
    ({ secretEntry }) => secretEntry,
  );
}

/** From the vault, since the outcome of a repeat names the secret of the first request. */
async function revealSecret(
  vault: Vault,
  outcome: LedgerEvent<{ readonly secretEntry: SecretEntry }>,
  { now }: MemberContext,
): Promise<string | undefined> {
  if (!mayRepeatSecret(outcome, now)) return undefined;
  return (await vault.get(outcome.data.secretEntry))?.secret;
}

export class RegisterEndpoint extends Command<RegisteredEndpointReply> {
  constructor(
    readonly context: MemberContext,
    readonly request: EndpointRequest,
  ) {
    super();
  }
}

@CommandHandler(RegisterEndpoint)
export class RegisterEndpointHandler implements ICommandHandler<RegisterEndpoint> {
  constructor(
    private readonly ledger: Ledger,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
  ) {}

  async execute({ context, request }: RegisterEndpoint): Promise<RegisteredEndpointReply> {
    const subject = { member: context.member, endpoint: `whe_${randomBytes(16).toString('hex')}` };
    const registered = await withTerms(this.vault, this.outbound.rule, request, (terms) =>
      withSecret(this.vault, (secretEntry) =>
        this.ledger.execute({
          name: 'RegisterEndpoint',
          stream: webhooksStream(context.member),
          context,
          request,
          decide: (stream) => register(stream, { ...subject, ...terms, secretEntry }),
        }),
      ),
    );
    const secret = await revealSecret(this.vault, registered, context);
    return { id: registered.data.endpoint, ...request, secret };
  }
}

export class ChangeEndpoint extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: EndpointRequest,
  ) {
    super();
  }
}

@CommandHandler(ChangeEndpoint)
export class ChangeEndpointHandler implements ICommandHandler<ChangeEndpoint> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
    private readonly outbound: Outbound,
  ) {}

  async execute(command: ChangeEndpoint): Promise<void> {
    await withTerms(this.vault, this.outbound.rule, command.request, (terms) =>
      this.endpoints.execute('ChangeEndpoint', command, (endpoint) => changeTerms(endpoint, terms)),
    );
  }
}

export class SetEndpointPause extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: { readonly paused: boolean },
  ) {
    super();
  }
}

@CommandHandler(SetEndpointPause)
export class SetEndpointPauseHandler implements ICommandHandler<SetEndpointPause> {
  constructor(private readonly endpoints: Endpoints) {}

  async execute(command: SetEndpointPause): Promise<void> {
    await this.endpoints.execute('SetEndpointPause', command, (endpoint) =>
      command.request.paused
        ? EndpointPaused({ ...subjectOf(endpoint), reason: 'requested' })
        : EndpointResumed(subjectOf(endpoint)),
    );
  }
}

export class RotateSecret extends Command<SecretRotationReply> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
    readonly request: SecretRotationRequest,
  ) {
    super();
  }
}

@CommandHandler(RotateSecret)
export class RotateSecretHandler implements ICommandHandler<RotateSecret> {
  constructor(
    private readonly endpoints: Endpoints,
    private readonly vault: Vault,
  ) {}

  async execute(command: RotateSecret): Promise<SecretRotationReply> {
    const { context, request } = command;
    const rotated = await withSecret(this.vault, (entry) =>
      this.endpoints.execute('RotateSecret', command, (endpoint) =>
        rotateSecret(endpoint, entry, request.graceSeconds ?? DEFAULT_GRACE_SECONDS, context.now),
      ),
    );
    const secret = await revealSecret(this.vault, rotated, context);
    return { secret, graceEndsAt: rotated.data.graceEndsAt };
  }
}

export class RemoveEndpoint extends Command<void> {
  constructor(
    readonly context: MemberContext,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RemoveEndpoint)
export class RemoveEndpointHandler implements ICommandHandler<RemoveEndpoint> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, id }: RemoveEndpoint): Promise<void> {
    await this.ledger.execute({
      name: 'RemoveEndpoint',
      stream: webhooksStream(context.member),
      context,
      request: { id },
      decide: (stream) => remove(stream, id),
    });
  }
}
