import type { IQueryHandler } from '@nestjs/cqrs';
import { Choice, ListOf, PagedQuery, QueryEndpoint, Text, Time } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { type List, mapList, ReadModels } from '#kernel/projections';
import { terminals } from './cards.projection.js';
import { EnrolmentRequest } from './cards.shapes.js';

export class TerminalReply extends EnrolmentRequest {
  @Text('The terminal') id!: string;
  @Choice('A revoked one registers no card', ['active', 'revoked']) status!: string;
  @Time('When it was enrolled') enrolledAt!: string;
}

export class ListTerminals extends PagedQuery<List<TerminalReply>> {
  context!: MemberContext;
}

@QueryEndpoint(ListTerminals, 'GET /v1/terminals', {
  summary: "List the home's terminals",
  callers: ['home'],
  reply: ListOf(TerminalReply),
})
export class ListTerminalsHandler implements IQueryHandler<ListTerminals> {
  constructor(private readonly readModels: ReadModels) {}

  async execute({ context, ...paging }: ListTerminals): Promise<List<TerminalReply>> {
    const page = await this.readModels.page(
      terminals,
      { index: 'byHome', equal: [context.member] },
      paging,
    );
    return mapList(page, ({ id, name, status, enrolledAt }) => ({ id, name, status, enrolledAt }));
  }
}
