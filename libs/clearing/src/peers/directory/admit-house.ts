import { Body, Controller, Param } from '@nestjs/common';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BusController, Caller, Name, Route } from '#api/http';
import { type Context, Ledger } from '#kernel/ledger';
import { baseUrl, HouseRequest } from './directory.shapes.js';
import { admitHouse, type HouseTerms, REGISTRY } from './registry.js';

export class HousePath {
  @Name("Unique among all houses' and members' ids") id!: string;
}

export class AdmitHouse extends Command<HouseTerms> {
  constructor(
    readonly context: Context,
    readonly request: HouseTerms,
  ) {
    super();
  }
}

@CommandHandler(AdmitHouse)
export class AdmitHouseHandler implements ICommandHandler<AdmitHouse> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, request }: AdmitHouse): Promise<HouseTerms> {
    const terms = { ...request, url: baseUrl(request.url) };
    await this.ledger.execute({
      name: 'AdmitHouse',
      stream: REGISTRY,
      context,
      request,
      decide: (stream) => admitHouse(stream, terms),
    });
    return terms;
  }
}

@Controller()
export class AdmitHouseController extends BusController {
  @Route('PUT /v1/houses/:id', {
    summary: 'As a root, admit a clearing house or change its address',
    callers: ['operator'],
  })
  async admitHouse(
    @Caller() context: Context,
    @Param() { id }: HousePath,
    @Body() request: HouseRequest,
  ) {
    await this.commands.execute(new AdmitHouse(context, { ...request, id }));
  }
}
