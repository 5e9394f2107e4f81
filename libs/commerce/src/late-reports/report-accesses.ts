import type { IncomingMessage } from 'node:http';
import { Controller, Req } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import { BusController, Caller, Count, NestedList, OPTIONAL, Route, Text } from '#api/http';
import {
  accountStream,
  chunksOf,
  Clock,
  fail,
  FairShare,
  Identity,
  invalidField,
  Ledger,
  type MemberContext,
  type Problem,
  problem,
  ProblemError,
  type RequestMark,
} from '#kernel/ledger';
import { NETWORK } from '#payments/members';
import { Identifiers } from '#payments/royalties';
import { TokenReader } from '#payments/sessions';
import type { Access } from './access.js';
import { chargeAccess, type ReportTerms, type VerifiedAccess } from './late-charging.js';
import { networkSince } from './past-tariffs.js';
import { AccessReported } from './reported.js';
import { rulesSlice } from './rules.js';
import { UploadKey } from './upload-key.js';
import { MAX_LINES, readUpload, type Upload } from './upload.js';

const COMMAND = 'ReportAccess';

/** Each is held in memory while it is applied. */
const MAX_REPORTS_AT_ONCE = 8;

/** Enough to share appends, and few enough that online requests wait behind no more than that. */
const LINES_AT_ONCE = 200;
const overloaded = problem('overloaded', 503, 'Too many reports are under way. Try again.');

type Verdict = 'charged' | 'duplicates';

/** The bytes themselves show whether they are gzipped, so no header need say so. */
const LOG_TYPE = /^(text\/plain|application\/((x-)?gzip|octet-stream))\s*(;|$)/i;

const notALog = problem(
  'unsupported_media_type',
  415,
  'Send the lines as text/plain, gzipped or not.',
  'Content-Type',
);

export class RejectionReply {
  @Count('Its number, from 1, blank lines included') line!: number;
  @Text('The code of a problem') code!: string;
  @Text('For `invalid_request`, the field at fault', OPTIONAL) field?: string;
}

export class ReportReply {
  @Count('Lines that this upload charged') charged!: number;
  @Count('Lines that were paid for already') duplicates!: number;
  @NestedList('The others, in order', RejectionReply, { max: MAX_LINES })
  rejected!: RejectionReply[];
}

export class ReportAccesses extends Command<ReportReply> {
  constructor(
    readonly context: MemberContext,
    readonly body: AsyncIterable<Buffer>,
  ) {
    super();
  }
}

@CommandHandler(ReportAccesses)
export class ReportAccessesHandler implements ICommandHandler<ReportAccesses> {
  private readonly underWay = new FairShare(MAX_REPORTS_AT_ONCE);

  constructor(
    private readonly ledger: Ledger,
    private readonly identity: Identity,
    private readonly clock: Clock,
    private readonly reader: TokenReader,
    private readonly identifiers: Identifiers,
  ) {}

  async execute({ context, body }: ReportAccesses): Promise<ReportReply> {
    if (context.barred) fail(context.barred);
    return this.underWay.during(context.member, overloaded, async () =>
      this.applyAll(context, await readUpload(body)),
    );
  }

  private async applyAll(context: MemberContext, upload: Upload): Promise<ReportReply> {
    const { now } = context;
    const reportTerms = await this.ledger.read(NETWORK, (stream): ReportTerms => {
      const rules = stream.state(rulesSlice);
      return { rules, networkAt: networkSince(stream, now - rules.deadlineSeconds * 1000), now };
    });
    const faults = [...upload.faults];
    const rejecting = (line: number) => (error: unknown) =>
      void faults.push({ line, problem: asRejection(error) });

    // Lines of one account go together, and so share appends.
    const byAccount = new Map<string, { line: number; verified: VerifiedAccess }[]>();
    for (const part of chunksOf(upload.accesses, LINES_AT_ONCE)) {
      const accesses = await Promise.all(
        part.map(({ line, access }) => this.verify(context, line, access).catch(rejecting(line))),
      );
      part.forEach(({ line }, index) => {
        const verified = accesses[index];
        if (verified && !byAccount.get(verified.payer.account)?.push({ line, verified }))
          byAccount.set(verified.payer.account, [{ line, verified }]);
      });
    }

    const key = new UploadKey(this.ledger, context, upload.digest);
    for (const part of chunksOf(
      [...byAccount.values()].flatMap((lines) => lines.slice(0, 1)),
      LINES_AT_ONCE,
    ))
      await Promise.all(part.map(({ verified }) => key.check(verified)));

    const counts = { charged: 0, duplicates: 0 };
    for (const part of chunksOf([...byAccount.values()].flat(), LINES_AT_ONCE)) {
      await Promise.all(
        part.map(async ({ line, verified }) => {
          const verdict = await this.apply(context, verified, reportTerms).catch(rejecting(line));
          if (verdict) counts[verdict]++;
          // Another upload may have taken the key meanwhile, but it is too late to refuse this one.
          if (verdict === 'charged') await key.bind(verified).catch(asRejection);
        }),
      );
    }
    const rejected = faults
      .sort((a, b) => a.line - b.line)
      .map(({ line, problem: { code, field } }) => ({
        line,
        code,
        field: code === 'invalid_request' ? field : undefined,
      }));
    return { ...counts, rejected };
  }

  private async verify(
    context: MemberContext,
    number: number,
    access: Access,
  ): Promise<VerifiedAccess> {
    const payer = await this.reader.read(access.token, access.address);
    const asOnline = { ...context, idempotencyKey: access.id };
    const mark = this.identity.markOf({ name: COMMAND, context: asOnline, request: {} });
    const names = {
      // A retry of the upload derives the same one, and so counts the line as its first try did.
      id: this.identity.deriveNew('rep', context, String(number)),
      line: (mark as RequestMark).key,
      charge: this.identity.mint('chg', payer.account),
    };
    const terms = this.identifiers.termsIn(access);
    return { ...access, seller: context.member, payer, terms, names };
  }

  private async apply(
    context: MemberContext,
    verified: VerifiedAccess,
    reportTerms: ReportTerms,
  ): Promise<Verdict> {
    const event = await this.ledger.execute({
      name: COMMAND,
      stream: accountStream(verified.payer.account),
      context: { ...context, idempotencyKey: undefined, now: this.clock.now() },
      request: {},
      decide: (stream) => chargeAccess(stream, verified, reportTerms),
    });
    const { id, status } = event.data;
    const ours = event.type === AccessReported.type && id === verified.names.id;
    return ours && status === 'charged' ? 'charged' : 'duplicates';
  }
}

@Controller()
export class ReportAccessesController extends BusController {
  @Route('POST /v1/access-reports', {
    summary: 'Report what was served while Farthing could not be reached',
    callers: ['seller'],
    streams: true,
    reply: ReportReply,
    creates: true,
  })
  @ApiConsumes('text/plain')
  @ApiBody({
    description: 'Log lines, each followed by `id=… token=… valueClass=…`',
    schema: { type: 'string' },
  })
  async reportAccesses(@Caller() context: MemberContext, @Req() { raw }: { raw: IncomingMessage }) {
    try {
      if (!LOG_TYPE.test(raw.headers['content-type'] ?? '')) fail(notALog);
      return await this.commands.execute(new ReportAccesses(context, bodyOf(raw)));
    } finally {
      // A sender that is refused midway reads no reply until it has sent the rest.
      raw.on('data', () => undefined);
    }
  }
}

/** What may succeed if it is sent again is no verdict on a line, and fails the whole request. */
function asRejection(error: unknown): Problem {
  if (error instanceof ProblemError && error.problem.status < 500) return error.problem;
  throw error;
}

async function* bodyOf(request: IncomingMessage): AsyncGenerator<Buffer> {
  try {
    // Destroying the request would take the reply's connection with it.
    yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
  } catch {
    fail(invalidField('body', 'was cut short'));
  }
}
