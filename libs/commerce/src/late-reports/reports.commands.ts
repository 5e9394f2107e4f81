import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import {
  accountStream,
  Clock,
  fail,
  FairShare,
  Identity,
  Ledger,
  type MemberContext,
  type Problem,
  problem,
  ProblemError,
  type RequestMark,
} from '#kernel/ledger';
import { Identifiers } from '#payments/charges';
import { NETWORK } from '#payments/members';
import { TokenReader } from '#payments/sessions';
import type { Access } from './access.js';
import { type Claim, type Court, judge } from './late-charging.js';
import { networkSince } from './past-tariffs.js';
import { AccessReported } from './reported.js';
import type { ReportReply } from './reports.shapes.js';
import { rulesSlice } from './rules.js';
import { UploadKey } from './upload-key.js';
import { readUpload, type Upload } from './upload.js';

const COMMAND = 'ReportAccess';
/** Each is held in memory while it is applied. */
const MAX_REPORTS_AT_ONCE = 8;
/** Enough to share appends, and few enough that online requests wait behind no more than that. */
const LINES_AT_ONCE = 200;

const overloaded = problem('overloaded', 503, 'Too many reports are under way. Try again.');

type Verdict = 'charged' | 'duplicates';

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
    const court = await this.ledger.read(NETWORK, (stream): Court => {
      const rules = stream.state(rulesSlice);
      return { rules, networkAt: networkSince(stream, now - rules.deadlineSeconds * 1000), now };
    });
    const faults = [...upload.faults];
    const rejecting = (line: number) => (error: unknown) =>
      void faults.push({ line, problem: asRejection(error) });

    // Lines of one account go together, and so share appends.
    const byAccount = new Map<string, { line: number; claim: Claim }[]>();
    for (const part of partsOf(upload.accesses)) {
      const claims = await Promise.all(
        part.map(({ line, access }) => this.claimOf(context, line, access).catch(rejecting(line))),
      );
      part.forEach(({ line }, index) => {
        const claim = claims[index];
        if (claim && !byAccount.get(claim.payer.account)?.push({ line, claim }))
          byAccount.set(claim.payer.account, [{ line, claim }]);
      });
    }

    const key = new UploadKey(this.ledger, context, upload.digest);
    for (const part of partsOf([...byAccount.values()].flatMap((lines) => lines.slice(0, 1))))
      await Promise.all(part.map(({ claim }) => key.check(claim)));

    const counts = { charged: 0, duplicates: 0 };
    for (const part of partsOf([...byAccount.values()].flat())) {
      await Promise.all(
        part.map(async ({ line, claim }) => {
          const verdict = await this.apply(context, claim, court).catch(rejecting(line));
          if (verdict) counts[verdict]++;
          // Another upload may have taken the key meanwhile, but it is too late to refuse this one.
          if (verdict === 'charged') await key.bind(claim).catch(asRejection);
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

  private async claimOf(context: MemberContext, number: number, access: Access): Promise<Claim> {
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

  private async apply(context: MemberContext, claim: Claim, court: Court): Promise<Verdict> {
    const event = await this.ledger.execute({
      name: COMMAND,
      stream: accountStream(claim.payer.account),
      context: { ...context, idempotencyKey: undefined, now: this.clock.now() },
      request: {},
      decide: (stream) => judge(stream, claim, court),
    });
    const { id, status } = event.data;
    const ours = event.type === AccessReported.type && id === claim.names.id;
    return ours && status === 'charged' ? 'charged' : 'duplicates';
  }
}

function* partsOf<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let from = 0; from < items.length; from += LINES_AT_ONCE)
    yield items.slice(from, from + LINES_AT_ONCE);
}

/** What may succeed if it is sent again is no verdict on a line, and fails the whole request. */
function asRejection(error: unknown): Problem {
  if (error instanceof ProblemError && error.problem.status < 500) return error.problem;
  throw error;
}
