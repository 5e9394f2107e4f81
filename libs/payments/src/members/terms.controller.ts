import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { BusController, Caller, FreshnessQuery, ListOf, PageQuery, Route } from '#api/http';
import type { Context, MemberContext } from '#kernel/ledger';
import { SetLoginUrl, SetServiceClass, SetSites, SetTariff } from './terms.commands.js';
import { GetTariff, ListServiceClasses } from './terms.queries.js';
import {
  LoginUrlBody,
  ServiceClassPath,
  ServiceClassReply,
  ServiceClassRequest,
  SitesBody,
  TariffPath,
  TariffReply,
  TariffRequest,
} from './terms.shapes.js';

@ApiTags('Tariffs and service classes')
@Controller()
export class TermsController extends BusController {
  @Route('PUT /v1/tariffs/:currency', {
    summary: "Set a currency's fees and value classes",
    callers: ['operator'],
    reply: TariffReply,
  })
  setTariff(@Caller() context: Context, @Param() path: TariffPath, @Body() terms: TariffRequest) {
    return this.commands.execute(new SetTariff(context, { ...terms, ...path }));
  }

  @Route('GET /v1/tariffs/:currency', {
    summary: "Get a currency's tariff",
    callers: ['operator', 'member'],
    reply: TariffReply,
  })
  getTariff(@Param() { currency }: TariffPath, @Query() _: FreshnessQuery) {
    return this.queries.execute(new GetTariff(currency));
  }

  @Route('PUT /v1/service-classes/:name', {
    summary: 'Define a service class. Sessions under way keep their markup.',
    callers: ['home'],
    reply: ServiceClassReply,
  })
  setServiceClass(
    @Caller() context: MemberContext,
    @Param() path: ServiceClassPath,
    @Body() terms: ServiceClassRequest,
  ) {
    return this.commands.execute(new SetServiceClass(context, { ...terms, ...path }));
  }

  @Route('GET /v1/service-classes', {
    summary: "List the home's service classes",
    callers: ['home'],
    reply: ListOf(ServiceClassReply),
  })
  listServiceClasses(@Caller() context: MemberContext, @Query() query: PageQuery) {
    return this.queries.execute(new ListServiceClasses(context, query));
  }

  @Route('PUT /v1/sites', {
    summary: "Say which sites are the seller's. A login sends customers back only to these.",
    callers: ['seller'],
    reply: SitesBody,
  })
  setSites(@Caller() context: MemberContext, @Body() request: SitesBody) {
    return this.commands.execute(new SetSites(context, request));
  }

  @Route('PUT /v1/login-url', {
    summary: "Say where the home's customers log in",
    callers: ['home'],
    reply: LoginUrlBody,
  })
  setLoginUrl(@Caller() context: MemberContext, @Body() request: LoginUrlBody) {
    return this.commands.execute(new SetLoginUrl(context, request));
  }
}
