import { Controller, Param, Req, Res } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Choice, Route } from '#api/http';
import { PeerInbox } from './inbox.js';
import { Answer, KEY_HEADER, SIGNATURE_HEADER, type Topic, TOPICS } from './wire.shapes.js';

class TopicPath {
  @Choice('What the message is about', TOPICS) topic!: Topic;
}

@Controller()
export class ReceiveMessageController {
  constructor(private readonly inbox: PeerInbox) {}

  @Route('POST /peer/v1/:topic', {
    summary: 'A signed message from another clearing house',
    callers: ['anyone'],
    signed: true,
    takesAnything: true,
    reply: Answer,
  })
  async receiveMessage(
    @Param() { topic }: TopicPath,
    @Req() { headers, body, ip }: FastifyRequest,
    @Res() reply: FastifyReply,
  ) {
    const { text, signature } = await this.inbox.receive({
      topic,
      key: String(headers[KEY_HEADER]),
      signature: String(headers[SIGNATURE_HEADER]),
      text: Buffer.isBuffer(body) ? body.toString() : '',
      address: ip,
    });
    reply.header(SIGNATURE_HEADER, signature).type('application/json').send(text);
  }
}
