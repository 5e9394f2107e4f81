import { Module } from '@nestjs/common';
import { MembersModule } from '#payments/members';
import { ListBooksHandler, ListCardBalancesHandler } from './books.queries.js';
import { LookupsController } from './lookups.controller.js';
import { GetCallerHandler, ListTariffsHandler, ListTokensHandler } from './network.queries.js';
import { ListHeldRightsHandler } from './rights.queries.js';

/** Lists that somebody who browses needs, and a program that knows its ids does not. It keeps nothing. */
@Module({
  imports: [MembersModule],
  controllers: [LookupsController],
  providers: [
    GetCallerHandler,
    ListTariffsHandler,
    ListTokensHandler,
    ListBooksHandler,
    ListCardBalancesHandler,
    ListHeldRightsHandler,
  ],
})
export class LookupsModule {}
