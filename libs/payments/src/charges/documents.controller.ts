import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, Route } from '#api/http';
import type { MemberContext } from '#kernel/ledger';
import { SignDocument } from './documents.commands.js';
import { DocumentReply, DocumentRequest } from './documents.shapes.js';

@ApiTags('Cached content')
@Controller()
export class DocumentsController extends BusController {
  @Route('POST /v1/document-identifiers', {
    summary: 'Sign the terms on which other sellers may serve a document of yours',
    callers: ['seller'],
    reply: DocumentReply,
    creates: true,
  })
  signDocument(@Caller() context: MemberContext, @Body() request: DocumentRequest) {
    return this.commands.execute(new SignDocument(context, request));
  }
}
