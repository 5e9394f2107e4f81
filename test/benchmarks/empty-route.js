// The baseline: Nest, Fastify, class-validator and the CommandBus, with a charge's request and nothing to do.
import { Body, Controller, Module, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { CommandBus, CommandHandler, CqrsModule } from '@nestjs/cqrs';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { IsString, validateSync } from 'class-validator';

class Request {}
for (const field of ['token', 'resource', 'valueClass']) IsString()(Request.prototype, field);

class Nothing {}
class NothingHandler {
  async execute() {
    return { done: true };
  }
}
CommandHandler(Nothing)(NothingHandler);

class EmptyController {
  charge(body) {
    if (validateSync(Object.assign(new Request(), body)).length > 0) throw new Error('Not valid');
    return commands.execute(new Nothing());
  }
}
const { prototype } = EmptyController;
Controller()(EmptyController);
Post('/v1/charges')(prototype, 'charge', Object.getOwnPropertyDescriptor(prototype, 'charge'));
Body()(prototype, 'charge', 0);

class EmptyModule {}
Module({
  imports: [CqrsModule.forRoot()],
  controllers: [EmptyController],
  providers: [NothingHandler],
})(EmptyModule);

const app = await NestFactory.create(EmptyModule, new FastifyAdapter(), { logger: false });
const commands = app.get(CommandBus);
await app.listen(0, '127.0.0.1');
console.log(JSON.stringify({ url: await app.getUrl() }));
