import { Controller, Param, Query as QueryString } from '@nestjs/common';
import { BusController, Route } from '#api/http';
import { Reconcile } from './trade/reconciliation.js';
import { ReconciliationQuery, ReconciliationReply } from './trade/trade.shapes.js';

@Controller()
export class ReconcileController extends BusController {
  @Route('GET /v1/houses/:id/reconciliation', {
    summary: "Compare this house's books with a peer's",
    callers: ['operator'],
    reply: ReconciliationReply,
  })
  reconcile(@Param('id') id: string, @QueryString() query: ReconciliationQuery) {
    return this.queries.execute(new Reconcile(id, query));
  }
}
