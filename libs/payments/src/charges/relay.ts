import { Injectable } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { BusController } from '#api/http';
import type { Context } from '#kernel/ledger';
import { type Decimal, parseDecimal } from '#kernel/money';
import type { Network } from '#payments/members';

/** What a seller can ask about the customers of another clearing house. */
export const RELAYED_CALLS = [
  'validate',
  'charge',
  'redeliver',
  'listRights',
  'refund',
  'getCharge',
] as const;
export type RelayedCall = (typeof RELAYED_CALLS)[number];

/** What comes with a request that a peer has relayed for one of its sellers. */
export interface Relayed {
  readonly house: string;
  /** Those that have a tariff there. */
  readonly currencies: readonly string[];
  /** The request's value class, at its price there in each currency. */
  readonly prices: readonly {
    readonly currency: string;
    readonly valueClass: string;
    readonly price: Decimal;
  }[];
}

/** A seller's prices and its fee are its own clearing house's business. This one adds the home's fee. */
export function withTermsOf(relayed: Relayed | undefined, network: Network): Network {
  if (!relayed) return network;
  const tariffs = [...network.tariffs]
    .filter(([currency]) => relayed.currencies.includes(currency))
    .map(([currency, tariff]) => {
      const prices = relayed.prices.filter((each) => each.currency === currency);
      const valueClasses = new Map(
        prices.map(({ valueClass, price }) => [valueClass, parseDecimal(price)]),
      );
      return [currency, { ...tariff, sellerFee: 0n, valueClasses }] as const;
    });
  return { ...network, tariffs: new Map(tariffs) };
}

/** Answers the requests that concern a peer. The peers feature provides it. Only routes ask it, so none is relayed twice. */
export abstract class Relay {
  /** The peer's answer if the token is a peer's, and otherwise the result of `here`. */
  abstract or(
    call: RelayedCall,
    context: Context,
    request: object,
    here: () => Promise<object>,
  ): Promise<object>;
}

@Injectable()
export abstract class RelayingController extends BusController {
  constructor(
    commands: CommandBus,
    queries: QueryBus,
    protected readonly relay: Relay,
  ) {
    super(commands, queries);
  }
}
